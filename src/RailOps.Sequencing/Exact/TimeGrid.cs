using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>A block's problem on a grid of time slots, with one set of intervals a direction. Everything is rounded down, so it is a relaxation.</summary>
internal sealed class TimeGrid
{
    private const int MostCells = 1_500_000;

    /// <summary>The gap between directions that never meet in the block. It is longer than any real one.</summary>
    private const int Apart = 1 << 20;

    private TimeGrid(TrackProblem track, Block block, Gap[] gaps, int step, int lastArrival)
    {
        Step = step;
        Origin = track.Jobs[block.From].Ready / step * step;
        Slots = ((lastArrival - Origin) / step) + 1;
        Gaps = [.. gaps.Select(gap => new Gap(Scale(gap.DepartureToDeparture), Scale(gap.ArrivalToDeparture), Scale(gap.ArrivalToArrival)))];
        Trains = [.. track.Jobs[block.From..block.To].Select(job => new GridTrain((int)job.Direction, SlotOf(job.Ready), SlotOf(job.Ready + job.Run), job.ImpededRun / step))];
        ShortestRun = Trains.Min(train => Math.Min(train.ArrivalAlone - train.Ready, train.ImpededRun));
        LongestRun = Trains.Max(train => Math.Max(train.ArrivalAlone - train.Ready, train.ImpededRun));

        int Scale(int seconds) => seconds < 0 ? Gap.None : seconds / step;
    }

    public int Step { get; }

    public int Origin { get; }

    public int Slots { get; }

    /// <summary>By first direction × 2 + second direction, in slots.</summary>
    public Gap[] Gaps { get; }

    public GridTrain[] Trains { get; }

    public int ShortestRun { get; }

    public int LongestRun { get; }

    private bool Fits => (long)Slots * (Trains.Length + (2 * (LongestRun - ShortestRun + 1))) <= MostCells;

    /// <summary>Every train must use up a slot, or the relaxation could send trains without end.</summary>
    private bool Advances => ShortestRun > 0 && Array.TrueForAll(Gaps, gap => gap.ArrivalToDeparture >= 0 || gap.Longest > 0);

    /// <summary>The grid nearest to the natural step that works and fits in memory, if there is one.</summary>
    public static TimeGrid? Create(TrackProblem track, Block block)
    {
        Gap[] gaps = LeastGaps(track, block);
        int wantedStep = NaturalStep(track, block, gaps);
        ref Vector128<int> frontier = ref track.EmptyFrontier();
        track.CostOf(block.Order, ref frontier);
        int busyUntil = track.Rules.FreeFrom(ref frontier);
        int lastArrival = busyUntil + Math.Min((busyUntil - track.Jobs[block.From].Ready) / 8, 3600) + 600;
        int[] steps = [1, 2, 3, 5, 6, 10, 15, 30, 60, 120, 300];
        return steps.OrderBy(step => Math.Abs(Math.Log((double)step / wantedStep)))
            .Select(step => new TimeGrid(track, block, gaps, step, lastArrival))
            .FirstOrDefault(grid => grid.Advances && grid.Fits);
    }

    /// <summary>The coarsest step that loses next to nothing of the block's running times and intervals.</summary>
    private static int NaturalStep(TrackProblem track, Block block, Gap[] gaps)
    {
        int[] runs = [.. track.Jobs[block.From..block.To].Select(job => job.ImpededRun)];
        int[] intervals = [.. gaps
            .SelectMany(gap => new[] { gap.DepartureToDeparture, gap.ArrivalToDeparture, gap.ArrivalToArrival })
            .Where(seconds => seconds is > 0 and < Apart).DefaultIfEmpty(0)];
        int[] steps = [30, 15, 10];
        return steps.FirstOrDefault(step => runs.Average(run => run % step) + intervals.Average(interval => interval % step) <= 0.015 * runs.Average(), 6);
    }

    public int SlotOf(int seconds) => (seconds - Origin) / Step;

    private static Gap[] LeastGaps(TrackProblem track, Block block)
    {
        Gap?[] least = new Gap?[4];
        (int Type, int Direction)[] types = [.. track.Jobs[block.From..block.To].Select(job => (job.Type, (int)job.Direction)).Distinct()];
        foreach ((int firstType, int firstDirection) in types)
        {
            foreach ((int secondType, int secondDirection) in types)
            {
                Gap gap = track.Rules.Table[firstType, secondType];
                ref Gap? known = ref least[(2 * firstDirection) + secondDirection];
                if (gap.Longest >= 0)
                    known = Gap.Min(gap, known ?? gap);
            }
        }

        return [.. least.Select(gap => gap ?? new Gap(Gap.None, Apart, Gap.None))];
    }

    /// <summary>A job in slots.</summary>
    public readonly record struct GridTrain(int Direction, int Ready, int ArrivalAlone, int ImpededRun);
}
