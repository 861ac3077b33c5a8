namespace Papers;

/// <summary>What the papers build in several ways. Both operations block until they can proceed.</summary>
public interface IBuffer<T>
{
    void Put(T value);

    T Take();
}
