namespace RailOps.Tests;

/// <summary>Hears progress at once, on the reporting thread.</summary>
internal sealed class Listener(Action<SearchProgress> hear) : IProgress<SearchProgress>
{
    public void Report(SearchProgress value) => hear(value);
}
