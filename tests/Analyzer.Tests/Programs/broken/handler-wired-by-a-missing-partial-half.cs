// The XAML (or Razor) half, absent from plain sources, wires the private handler, and each click starts another pump.
using System.Threading.Channels;
using System.Windows;
public partial class MainWindow : Window
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=unknown|none receivers=many|unknown
    public MainWindow() { InitializeComponent(); _ = Pump(); }
    private async void Start_Click(object s, RoutedEventArgs e) => await Pump();
    private async Task Pump() { while (true) await _c.Reader.ReadAsync(); }
}
