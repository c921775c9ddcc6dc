namespace RailOps.Benchmarks;

/// <summary>Cancels a search as soon as it has reached a score.</summary>
internal sealed class Goal(double score) : CancellationTokenSource, IProgress<SearchProgress>
{
    public void Report(SearchProgress value)
    {
        if (value.Score <= score)
            Cancel();
    }
}
