using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Topology.Runtime.Interleaving;

/// <summary>The explorer runs one thread at a time, and handing over to a thread on another core is most of what a step costs.</summary>
internal static class OneCore
{
    private const int CoresInAMask = 64;

    /// <summary>Keeps this process's threads, and those that they start, on one core. It is only a saving, so it may fail.</summary>
    public static void Confine()
    {
        if (OperatingSystem.IsLinux() && Thread.GetCurrentProcessorId() is var core and < CoresInAMask)
        {
            var mask = 1UL << core;
            using var process = Process.GetCurrentProcess();
            foreach (ProcessThread thread in process.Threads)
            {
                _ = SetAffinity(thread.Id, sizeof(ulong), in mask);
            }
        }
    }

    [DllImport("libc", EntryPoint = "sched_setaffinity")]
    private static extern int SetAffinity(int thread, nint maskBytes, in ulong mask);
}
