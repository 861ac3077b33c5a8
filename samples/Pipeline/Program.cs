// Three stages that run side by side. Each channel has one stage at either end, so it is one-to-one.
// A stage completes its output however it ends, which passes an error down the line.
using Topology;

var lines = Chan.CreateOneToOne<string>(capacity: 16);
var words = Chan.CreateOneToOne<string>(capacity: 64);

var reading = ReadAsync(lines);
var splitting = SplitAsync(lines, words);
await CountAsync(words);
await Task.WhenAll(reading, splitting);

static async Task ReadAsync(Chan<string> lines)
{
    Exception? failure = null;
    try
    {
        using var text = new StringReader("one sender and one receiver\nshare one channel\nand need no lock");
        while (await text.ReadLineAsync() is { } line)
        {
            await lines.SendAsync(line);
        }
    }
    catch (Exception e)
    {
        failure = e;
    }
    finally
    {
        lines.Complete(failure);
    }
}

static async Task SplitAsync(Chan<string> lines, Chan<string> words)
{
    Exception? failure = null;
    try
    {
        await foreach (var line in lines.ReceiveAllAsync())
        {
            foreach (var word in line.Split(' '))
            {
                await words.SendAsync(word);
            }
        }
    }
    catch (Exception e)
    {
        failure = e;
    }
    finally
    {
        words.Complete(failure);
    }
}

static async Task CountAsync(Chan<string> words)
{
    var counts = new Dictionary<string, int>();
    await foreach (var word in words.ReceiveAllAsync())
    {
        counts[word] = counts.GetValueOrDefault(word) + 1;
    }

    var (commonest, times) = counts.MaxBy(count => count.Value);
    Console.WriteLine($"{counts.Values.Sum()} words; '{commonest}' occurs {times} times");
}
