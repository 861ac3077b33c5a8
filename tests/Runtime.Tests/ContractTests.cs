namespace Topology.Runtime.Tests;

/// <summary>What every kind does at every capacity.</summary>
public class ContractTests : Shapes
{
    [Theory, MemberData(nameof(All))]
    public async Task A_waiting_receiver_gets_the_message(Kind kind, int capacity)
    {
        var channel = Create<string?>(kind, capacity);
        var received = channel.ReceiveAsync().Pending();
        channel.SendAsync(null).Now();
        Assert.Null(await received);
    }

    [Theory, MemberData(nameof(Rendezvous))]
    public async Task A_rendezvous_send_completes_when_its_message_is_taken(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        var sent = channel.SendAsync(7).Pending();
        Assert.Equal(7, channel.ReceiveAsync().Now());
        await sent;
    }

    [Theory, MemberData(nameof(Rendezvous))]
    public void A_rendezvous_refuses_a_try_without_a_partner(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        Assert.False(channel.TrySend(1));
        Assert.False(channel.TryReceive(out _));
    }

    [Theory, MemberData(nameof(Buffered))]
    public void A_buffered_message_is_received_once(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        channel.SendAsync(7).Now();
        Assert.True(channel.TryReceive(out var value));
        Assert.Equal(7, value);
        Assert.False(channel.TryReceive(out _));
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_second_receive_waits_until_completion(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        var first = channel.ReceiveAsync().Pending();
        Assert.True(channel.TrySend(1));
        await first;
        var second = channel.ReceiveAsync().Pending();
        channel.Complete();
        await Assert.ThrowsAsync<ChannelClosedException>(() => second);
    }

    [Theory, MemberData(nameof(StreamsThatFill))]
    public async Task A_full_channel_holds_a_sender_until_a_message_leaves(Kind kind, int capacity)
    {
        var channel = CreateFull(kind, capacity);
        Assert.False(channel.TrySend(-1));
        var sent = channel.SendAsync(capacity).Pending();
        Assert.Equal(0, channel.ReceiveAsync().Now());
        await sent;
        Assert.Equal(Enumerable.Range(1, capacity), Drain(channel));
    }

    [Theory, MemberData(nameof(ManySendersThatFill))]
    public async Task Waiting_senders_are_served_in_order_around_a_cancelled_one(Kind kind, int capacity)
    {
        var channel = CreateFull(kind, capacity);
        using var cancel = new CancellationTokenSource();
        var sends = Enumerable.Range(capacity, 5)
            .Select(i => channel.SendAsync(i, i == capacity + 2 ? cancel.Token : default).Pending()).ToList();
        Assert.Equal(0, channel.Receive());
        sends.Add(channel.SendAsync(capacity + 5).Pending());
        await cancel.CancelAsync();

        Assert.Equal(Enumerable.Range(1, capacity + 5).Except([capacity + 2]), Drain(channel));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(sends));
        Assert.Equal(5, sends.Count(send => send.IsCompletedSuccessfully));
    }

    [Theory, MemberData(nameof(ManyReceivers))]
    public async Task The_receiver_that_waited_longest_is_served(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        var receives = Enumerable.Range(0, 3).Select(_ => channel.ReceiveAsync().Pending()).ToList();
        channel.Send(7);
        channel.Complete();
        Assert.Equal(7, await receives[0]);
        await Assert.ThrowsAsync<ChannelClosedException>(() => receives[1]);
        await Assert.ThrowsAsync<ChannelClosedException>(() => receives[2]);
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_cancelled_receive_takes_nothing(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        using var cancel = new CancellationTokenSource();
        var cancelled = channel.ReceiveAsync(cancel.Token).Pending();
        await cancel.CancelAsync();
        Assert.Equal(cancel.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled)).CancellationToken);

        var sent = channel.SendAsync(1).AsTask();
        Assert.Equal(1, channel.Receive());
        await sent.Soon();
    }

    [Theory, MemberData(nameof(Rendezvous))]
    public async Task A_cancelled_send_sends_nothing(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        using var cancel = new CancellationTokenSource();
        var cancelled = channel.SendAsync(1, cancel.Token).Pending();
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.False(channel.TryReceive(out _));
    }

    [Theory, MemberData(nameof(Buffered))]
    public void A_token_cancelled_beforehand_stops_even_an_operation_that_is_ready(Kind kind, int capacity)
    {
        var cancelled = new CancellationToken(canceled: true);
        var (empty, holding) = (Create<int>(kind, capacity), Create<int>(kind, capacity));
        holding.Send(1);

        Assert.ThrowsAny<OperationCanceledException>(() => empty.SendAsync(1, cancelled).Now());
        Assert.ThrowsAny<OperationCanceledException>(() => empty.Send(1, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => holding.ReceiveAsync(cancelled).Now());
        Assert.ThrowsAny<OperationCanceledException>(() => holding.Receive(cancelled));
        Assert.Empty(Drain(empty));
        Assert.Equal([1], Drain(holding));
    }

    [Theory, MemberData(nameof(All))]
    public async Task Cancelling_after_the_fact_touches_no_later_operation(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        using var cancel = new CancellationTokenSource();
        var first = channel.ReceiveAsync(cancel.Token);
        channel.Send(1);
        Assert.Equal(1, first.Now());

        var second = channel.ReceiveAsync();
        await cancel.CancelAsync();
        Assert.False(second.IsCompleted);
    }

    [Theory, MemberData(nameof(Streams))]
    public async Task A_side_is_free_once_its_task_has_completed_though_nobody_has_fetched_the_result(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        using var cancel = new CancellationTokenSource();
        var cancelled = channel.ReceiveAsync(cancel.Token);
        await cancel.CancelAsync();
        var first = channel.ReceiveAsync();
        channel.Send(1);
        var second = channel.ReceiveAsync();
        channel.Send(2);

        Assert.Equal(2, second.Now());
        var third = channel.ReceiveAsync();
        Assert.Equal(1, first.Now());
        Assert.True(cancelled.IsCanceled);
        channel.Send(3);
        Assert.Equal(3, third.Now());
    }

    [Theory, MemberData(nameof(All))]
    public void Fetching_a_result_twice_throws_and_spares_the_next_operation(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        var first = channel.ReceiveAsync();
        channel.Send(1);
        first.Now();
        var second = channel.ReceiveAsync();
        Assert.Throws<InvalidOperationException>(() => first.Now());
        Assert.False(second.IsCompleted);
    }

    [Theory, MemberData(nameof(Buffered))]
    public void Buffered_messages_outlive_completion(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        var error = new FormatException();
        channel.Send(1);
        channel.Complete(error);
        Assert.Equal(1, channel.Receive());
        Assert.Same(error, Assert.Throws<ChannelClosedException>(() => channel.Receive()).InnerException);
    }

    [Theory, MemberData(nameof(All))]
    public void A_completed_channel_refuses_everything(Kind kind, int capacity)
    {
        Assert.False(Completed().TrySend(1));
        Assert.False(Completed().TryReceive(out _));
        Assert.False(Completed().TryComplete());
        Assert.Throws<ChannelClosedException>(() => Completed().Complete());
        Assert.Throws<ChannelClosedException>(() => Completed().Send(1));
        Assert.Throws<ChannelClosedException>(() => Completed().SendAsync(1).Now());
        Assert.Throws<ChannelClosedException>(() => Completed().ReceiveAsync().Now());

        Chan<int> Completed()
        {
            var channel = Create<int>(kind, capacity);
            Assert.True(channel.TryComplete(new OperationCanceledException()));
            return channel;
        }
    }

    [Theory, MemberData(nameof(StreamsThatFill))]
    public async Task Completion_fails_a_waiting_send_and_drops_its_message(Kind kind, int capacity)
    {
        var channel = CreateFull(kind, capacity);
        var sent = channel.SendAsync(-1).Pending();
        channel.Complete();
        await Assert.ThrowsAsync<ChannelClosedException>(() => sent);
        Assert.Equal(Enumerable.Range(0, capacity), Drain(channel));
    }

    [Theory, MemberData(nameof(All))]
    public async Task ReceiveAll_ends_with_the_channel(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        var all = channel.ReceiveAllAsync().ToListAsync().Pending();
        channel.Send(1);
        channel.Complete();
        Assert.Equal([1], await all);
    }

    [Theory, MemberData(nameof(All))]
    public async Task ReceiveAll_throws_the_error_or_the_cancellation(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        using var cancel = new CancellationTokenSource();
        var cancelled = channel.ReceiveAllAsync(cancel.Token).ToListAsync().Pending();
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);

        var failed = channel.ReceiveAllAsync().ToListAsync().Pending();
        channel.Complete(new FormatException());
        await Assert.ThrowsAsync<FormatException>(() => failed);
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_blocked_thread_is_woken_by_a_message_a_token_or_completion(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        using var cancel = new CancellationTokenSource();
        var received = TaskChecks.Blocked(() => channel.Receive(), out _);
        channel.Send(1);
        Assert.Equal(1, await received);

        var cancelled = TaskChecks.Blocked(() => channel.Receive(cancel.Token), out _);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);

        var closed = TaskChecks.Blocked(() => channel.Receive(), out _);
        channel.Complete();
        await Assert.ThrowsAsync<ChannelClosedException>(() => closed);
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_continuation_never_runs_inside_the_partners_call(Kind kind, int capacity)
    {
        var (plain, chosen) = (Create<int>(kind, capacity), Create<int>(kind, capacity));
        using var isSending = new ThreadLocal<bool>();
        var ranInline = Task.WhenAll(ResumesInline(plain.ReceiveAsync()), ResumesInline(chosen.ReceiveEvent().SyncAsync()));
        await Task.Run(() =>
        {
            isSending.Value = true;
            plain.Send(1);
            chosen.Send(1);
            isSending.Value = false;
        });
        Assert.DoesNotContain(true, await ranInline.Soon());

        async Task<bool> ResumesInline(ValueTask<int> receive)
        {
            await receive.ConfigureAwait(false);
            return isSending.Value;
        }
    }

    [Theory, MemberData(nameof(Streams))]
    public void Order_holds_while_the_buffer_grows_and_shrinks(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity == Chan.Unbounded ? capacity : capacity * 1500);
        var (random, sent, received) = (new Random(1), 0, 0);
        for (var round = 0; round < 200; round++)
        {
            for (var burst = random.Next(3000); burst > 0 && channel.TrySend(sent); burst--)
            {
                sent++;
            }

            Assert.InRange(sent - received, 0, capacity * 1500L);
            Assert.Equal(sent - received, channel.AsChannel().Reader.Count);
            for (var burst = random.Next(3000); burst > 0 && channel.TryReceive(out var value); burst--)
            {
                Assert.True(received++ == value);
            }
        }

        Assert.Equal(Enumerable.Range(received, sent - received), Drain(channel));
    }

    [Theory, MemberData(nameof(Streams))]
    public async Task Racing_tasks_deliver_each_message_once_and_in_order(Kind kind, int capacity)
    {
        const int each = 4000;
        var shape = new Shape(kind, capacity);
        var channel = Create<(int Sender, int Number)>(kind, capacity);
        var senders = Enumerable.Range(0, shape.HasManySenders ? 3 : 1).Select(sender => Task.Run(async () =>
        {
            for (var number = 0; number < each; number++)
            {
                var message = (sender, number);
                await (number % 7 == 0 ? channel.SendEvent(message).SyncAsync().AsTask() : channel.SendAsync(message).AsTask());
            }
        })).ToList();
        var receivers = Enumerable.Range(0, shape.HasManyReceivers ? 3 : 1)
            .Select(_ => Task.Run(() => channel.ReceiveAllAsync().ToListAsync().AsTask())).ToList();

        await Task.WhenAll(senders).Soon();
        channel.Complete();
        var received = await Task.WhenAll(receivers).Soon();

        Assert.All(received.SelectMany(list => list.GroupBy(message => message.Sender)),
            from => Assert.True(from.SequenceEqual(from.Order())));
        Assert.Equal(senders.Count * each, received.Sum(list => list.Count));
        Assert.Equal(senders.Count * each, received.SelectMany(list => list).Distinct().Count());
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_send_that_races_completion_and_cancellation_is_delivered_or_fails(Kind kind, int capacity)
    {
        for (var round = 0; round < 200; round++)
        {
            var channel = Create<int>(kind, capacity);
            using var cancel = new CancellationTokenSource();
            var received = Task.Run(() => channel.ReceiveAllAsync().CountAsync().AsTask());
            var sent = Task.Run(() => channel.SendAsync(1, cancel.Token).AsTask());
            await Task.WhenAll(Task.Run(cancel.Cancel), Task.Run(() => channel.Complete()));
            var failure = await Record.ExceptionAsync(sent.Soon);

            Assert.True(failure is null or OperationCanceledException or ChannelClosedException);
            Assert.Equal(failure is null ? 1 : 0, await received.Soon());
        }
    }

    [Theory, MemberData(nameof(Rendezvous))]
    public void A_negative_capacity_is_refused(Kind kind, int capacity) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(capacity), () => Create<int>(kind, capacity - 1));

    private static List<int> Drain(Chan<int> channel)
    {
        var drained = new List<int>();
        while (channel.TryReceive(out var value))
        {
            drained.Add(value);
        }

        return drained;
    }
}
