// The generated setter of Text calls the hook on every change, and each call spawns a send.
using System.Threading.Channels;
using CommunityToolkit.Mvvm.ComponentModel;
public sealed partial class Search : ObservableObject
{
    private readonly Channel<string> _c = Channel.CreateUnbounded<string>(); // expect: senders=unknown|many receivers=none|unknown
    [ObservableProperty] private string _text = "";
    partial void OnTextChanged(string value) => Task.Run(() => _c.Writer.TryWrite(value));
}
