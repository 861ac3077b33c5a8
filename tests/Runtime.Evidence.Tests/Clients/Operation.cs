namespace Topology.Runtime.Evidence.Clients;

/// <summary>What a party can do to the channel under test, and to a general rendezvous that gives choices another way out.</summary>
internal enum Verb
{
    Send,
    Receive,
    BlockingSend,
    BlockingReceive,
    TrySend,
    TryReceive,
    WaitToSend,
    WaitToReceive,
    Peek,
    Count,
    Complete,
    AwaitCompletion,
    Cancel,

    // The rest are syncs.
    SendOrOther,
    ReceiveOrOther,
    SendOrReceive,
    ReceiveEven,
    ReceiveEvenOrAny,
    SendOther,
    ReceiveOther,
}

/// <summary>One way for an operation to pass a message.</summary>
internal sealed record Way(bool Sends, bool OnOther = false, bool OnlyEven = false)
{
    public bool Accepts(char message) => !OnlyEven || message % 2 == 0;
}

/// <summary>A step of a client. Its name, a letter, is also the message that it sends.</summary>
internal sealed record Operation(char Name, Verb Verb, bool IsCancellable)
{
    public Way[] Ways { get; } = Verb switch
    {
        Verb.Send or Verb.BlockingSend or Verb.TrySend => [new(Sends: true)],
        Verb.Receive or Verb.BlockingReceive or Verb.TryReceive => [new(Sends: false)],
        Verb.SendOrOther => [new(Sends: true), new(Sends: false, OnOther: true)],
        Verb.ReceiveOrOther => [new(Sends: false), new(Sends: true, OnOther: true)],
        Verb.SendOrReceive => [new(Sends: true), new(Sends: false)],
        Verb.ReceiveEven => [new(Sends: false, OnlyEven: true)],
        Verb.ReceiveEvenOrAny => [new(Sends: false, OnlyEven: true), new(Sends: false)],
        Verb.SendOther => [new(Sends: true, OnOther: true)],
        Verb.ReceiveOther => [new(Sends: false, OnOther: true)],
        _ => [],
    };

    public int Index => Name - 'a';

    public bool Sends => Ways.Any(way => way is { Sends: true, OnOther: false });

    public bool UsesSendingSide => Sends || Verb == Verb.WaitToSend;

    public bool UsesReceivingSide => Ways.Any(way => way is { Sends: false, OnOther: false }) || Verb is Verb.WaitToReceive or Verb.Peek;

    public bool BlocksItsThread => Verb is Verb.BlockingSend or Verb.BlockingReceive;

    public static bool TakesToken(Verb verb) =>
        verb is <= Verb.BlockingReceive or Verb.WaitToSend or Verb.WaitToReceive or >= Verb.SendOrOther;

    public override string ToString() => IsCancellable ? $"{Verb}?" : $"{Verb}";
}

/// <summary>How far an operation has got, in one character. One that has received shows the message, and a count its digit.</summary>
internal static class Status
{
    public const char NotCalled = '.';
    public const char Called = '>';
    public const char Waiting = '~';
    public const char Yes = '+';
    public const char No = '-';
    public const char SentOnOther = '^';
    public const char Closed = '#';
    public const char Cancelled = '!';

    public static bool IsResult(char status) => status is not (NotCalled or Called or Waiting);

    public static char Of(bool answer) => answer ? Yes : No;

    public static char Of(int count) => (char)('0' + count);

    public static char Sent(Way way) => way.OnOther ? SentOnOther : Yes;
}
