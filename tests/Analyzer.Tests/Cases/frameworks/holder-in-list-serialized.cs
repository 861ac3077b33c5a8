using System.Threading.Channels;
var rooms = new List<Room> { new() };
_ = rooms[0].ListenAsync();
Console.WriteLine(System.Text.Json.JsonSerializer.Serialize(rooms));
class Room
{
    readonly Channel<int> _inbox = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public bool HasMail => _inbox.Reader.TryPeek(out _);
    public async Task ListenAsync() => await _inbox.Reader.ReadAsync();
}
