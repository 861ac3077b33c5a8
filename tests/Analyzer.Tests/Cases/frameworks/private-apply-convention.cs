using System.Threading.Channels;
var account = new Account();
foreach (var e in new object[] { 1, 2, 3 }) account.Raise(e);
class Account
{
    readonly Channel<int> _outbox = Channel.CreateUnbounded<int>(); // expect: senders=single|unknown receivers=none
    public void Raise(object e) => GetType().GetMethod("Apply", System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Instance, [e.GetType()])!.Invoke(this, [e]);
    void Apply(int amount) => _outbox.Writer.TryWrite(amount);
}
