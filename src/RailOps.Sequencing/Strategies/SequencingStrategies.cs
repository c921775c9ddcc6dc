namespace RailOps.Sequencing;

/// <summary>The strategies that come with RailOps.</summary>
public static class SequencingStrategies
{
    /// <summary>The least score of all, with a proof. At a limit, its best order so far, which is never worse than <see cref="Rolling"/>.</summary>
    public static ISequencingStrategy Exact { get; } = new ExactStrategy();

    /// <summary>The method of Křížan 2024: the best order of a window of trains, moved on one train at a time.</summary>
    public static ISequencingStrategy Rolling { get; } = new RollingStrategy();

    /// <summary>In order of readiness, ties in input order.</summary>
    public static ISequencingStrategy FirstCome { get; } = new FirstComeStrategy();

    private sealed class ExactStrategy : ISequencingStrategy
    {
        public string Name => "exact";

        public void Solve(SequencingTask task) => TrackSearch.Solve(task.Tracks, task.Rolling, task.Options.RollingWindow, task.Budget, task.Improved);
    }

    private sealed class RollingStrategy : ISequencingStrategy
    {
        public string Name => "rolling";

        public void Solve(SequencingTask task)
        {
            foreach (TrackProblem track in task.Tracks)
                task.Rolling.Solve(track, task.Options.RollingWindow, task.Budget);
        }
    }

    private sealed class FirstComeStrategy : ISequencingStrategy
    {
        public string Name => "first-come";

        public void Solve(SequencingTask task)
        {
            foreach (TrackProblem track in task.Tracks)
                track.Offer(track.BestOrder);
        }
    }
}
