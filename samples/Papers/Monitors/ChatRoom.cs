using System.Threading.Channels;
using Topology;

namespace Papers.Monitors;

/// <summary>The monitor model's chat room, on channels: one task owns the members, so there is no lock to call back under.</summary>
/// <remarks>A member whose inbox is full or completed is dropped, as one whose callback throws is in the model.</remarks>
public sealed class ChatRoom : IAsyncDisposable
{
    private readonly Chan<Action> _requests = Chan.CreateFanIn<Action>();
    private readonly OrderedDictionary<string, ChannelWriter<string>> _members = [];
    private readonly Task _serving;

    public ChatRoom() => _serving = ServeAsync();

    /// <summary>Adds a member, in place of any of that name. The room completes an inbox when it has no more to say there.</summary>
    public ValueTask ConnectAsync(string user, ChannelWriter<string> inbox) => _requests.SendAsync(() => Connect(user, inbox));

    public ValueTask DisconnectAsync(string user) => _requests.SendAsync(() => Disconnect(user));

    public ValueTask SpeakAsync(string user, string text) => _requests.SendAsync(() => Announce($"{user} says '{text}'"));

    public async ValueTask DisposeAsync()
    {
        _requests.TryComplete();
        await _serving;
    }

    private async Task ServeAsync()
    {
        await foreach (var request in _requests.ReceiveAllAsync())
        {
            request();
        }

        foreach (var inbox in _members.Values)
        {
            inbox.TryComplete();
        }
    }

    private void Connect(string user, ChannelWriter<string> inbox)
    {
        Disconnect(user);
        if (_members.Keys.All(present => inbox.TryWrite($"{present} arrived")))
        {
            _members.Add(user, inbox);
            Announce($"{user} arrived");
        }
        else
        {
            inbox.TryComplete();
        }
    }

    private void Disconnect(string user)
    {
        if (_members.Remove(user, out var inbox))
        {
            inbox.TryComplete();
            Announce($"{user} left");
        }
    }

    private void Announce(string news)
    {
        // Everybody hears the news before anybody is dropped, so all members hear things in the same order.
        var deaf = _members.Where(member => !member.Value.TryWrite(news)).ToList();
        foreach (var (user, _) in deaf)
        {
            Disconnect(user);
        }
    }
}
