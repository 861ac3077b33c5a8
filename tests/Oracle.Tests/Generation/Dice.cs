using CsCheck;

namespace Topology.Oracle.Generation;

/// <summary>Draws from CsCheck's generators where what may come next depends on what came before.</summary>
internal sealed class Dice(PCG random)
{
    public int Between(int least, int most) => Gen.Int[least, most].Generate(random, null, out _);

    public bool Chance(int percent) => Between(0, 99) < percent;

    public T OneOf<T>(IReadOnlyList<T> items) => items[Between(0, items.Count - 1)];

    /// <summary>Favours the end of the list.</summary>
    public T Recent<T>(IReadOnlyList<T> items) => items[Math.Max(Between(0, items.Count - 1), Between(0, items.Count - 1))];

    public T Weighted<T>(params (int Weight, T Item)[] options) =>
        Gen.Frequency(Array.FindAll(options, option => option.Weight > 0)).Generate(random, null, out _);

    public void Do(params (int Weight, Action Action)[] options) => Weighted(options)();

    public T Make<T>(params (int Weight, Func<T> Make)[] options) => Weighted(options)();
}
