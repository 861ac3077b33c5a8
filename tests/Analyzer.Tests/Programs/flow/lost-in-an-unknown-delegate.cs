// Following the channel loses the object at a delegate that only the search from the field's loads can resolve.
using Topology;

var c = Chan.Create<int>(); // expect: senders=once|unknown receivers=none
var run = (1, new Action<IStep>(step => step.Invoke())).Item2;
run(new Step(c));

interface IStep { void Invoke(); }
sealed class Step(Chan<int> output) : IStep { public void Invoke() => output.Send(1); }
