namespace Topology.Cli;

/// <summary>A fault that the user can mend. The message is the cause, as a clause that follows the path.</summary>
internal sealed class InputException(string cause) : Exception(cause);
