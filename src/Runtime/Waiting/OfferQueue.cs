namespace Topology.Waiting;

/// <summary>Offers in order of arrival, linked through themselves, so that any one can leave in constant time.</summary>
internal struct OfferQueue<T>
{
    /// <summary>The oldest offer. Its <see cref="Offer{T}.Previous"/> is the newest.</summary>
    public Offer<T>? First { get; private set; }

    public void Add(Offer<T> offer)
    {
        offer.Next = null;
        if (First is { Previous: { } last } first)
        {
            last.Next = first.Previous = offer;
            offer.Previous = last;
        }
        else
        {
            First = offer.Previous = offer;
        }
    }

    public void Remove(Offer<T> offer)
    {
        if (offer == First)
        {
            First = offer.Next;
        }
        else
        {
            offer.Previous!.Next = offer.Next;
        }

        if ((offer.Next ?? First) is { } successor)
        {
            successor.Previous = offer.Previous;
        }

        offer.Next = offer.Previous = null;
    }
}
