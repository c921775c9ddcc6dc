namespace RailOps.Tests;

/// <summary>Hears progress at once, on the reporting thread.</summary>
internal sealed class Listener<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
