// Markup names the handler, which the class also calls once itself.
using System.Threading.Channels;

new Window().Show();

sealed partial class Window : Microsoft.AspNetCore.Components.ComponentBase
{
    private readonly Channel<int> _clicks = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=none
    internal void Show() => OnClick(this, EventArgs.Empty);
    private void OnClick(object? sender, EventArgs e) => _clicks.Writer.TryWrite(1);
}
