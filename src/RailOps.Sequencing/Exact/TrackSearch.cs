using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// The exact search on one track. It cuts the day into blocks where a good order leaves the track idle, and solves each alone. Their
/// optima add up to a lower bound, and to the optimum once their orders keep clear of each other; blocks that do not are merged.
/// </summary>
internal static class TrackSearch
{
    /// <summary>Up to here, plain branch and bound is quickest.</summary>
    private const int SmallTrack = 7;

    /// <summary>Gives the track the rolling order, or the best one if it has few trains.</summary>
    public static void Start(TrackProblem track, RollingSearch rolling, int window, SearchBudget budget) =>
        rolling.Solve(track, track.Count <= SmallTrack ? SmallTrack : window, budget);

    /// <summary>Improves a started track until it is proven or the budget is spent.</summary>
    public static void Finish(TrackProblem track, SearchBudget budget, Action? improved)
    {
        if (!track.IsProven)
            Improve(track, budget, improved);
    }

    private static void Improve(TrackProblem track, SearchBudget budget, Action? improved)
    {
        improved?.Invoke();
        FreeTrains? free = FreeTrains.Of(track);
        TrackProblem costed = free?.Others ?? track;
        BlockSearch search = new(costed, budget);
        List<Block> blocks = Block.Split(costed, 0, costed.BestOrder);
        for (bool hasHope = true; hasHope && !track.IsProven && !budget.Check();)
        {
            // The blocks with the fewest rounds go first, so a hard one does not starve the others.
            hasHope = false;
            int round = blocks.Min(block => block.IsProven ? int.MaxValue : block.Rounds);
            foreach (Block block in blocks)
            {
                if (!block.IsProven && !budget.IsSpent)
                    hasHope |= block.Rounds > round || search.Improve(block);
            }

            track.RaiseLowerBound(blocks.Sum(block => block.LowerBound));
            if (round == 1)
                blocks = [.. blocks.SelectMany(block => block.IsProven || block.WasSplitAgain ? [block] : search.SplitAgain(block))];
            int count = blocks.Count;
            blocks = MergeTouching(costed, blocks, search, out int[] order);
            hasHope |= blocks.Count < count;
            track.Offer(free?.FitInto(order) ?? order);
            improved?.Invoke();
        }
    }

    private static List<Block> MergeTouching(TrackProblem track, List<Block> blocks, BlockSearch search, out int[] order)
    {
        List<Block> merged = [];
        order = new int[track.Count];
        Vector128<int>[] frontier = track.Rules.OpenFrom(0);
        foreach (Block block in blocks)
        {
            block.Order.CopyTo(order, block.From);
            if (track.CostOf(block.Order, ref frontier[0]) > block.Cost)
                merged[^1] = search.Merge(merged[^1], block);
            else
                merged.Add(block);
        }

        return merged;
    }
}
