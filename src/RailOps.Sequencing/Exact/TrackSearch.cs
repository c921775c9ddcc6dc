using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// The exact search on one track. It cuts the day into blocks where a good order leaves the track idle, and solves each alone. Their
/// optima add up to a lower bound, and to the optimum once their orders keep clear of each other; blocks that do not are merged.
/// </summary>
internal sealed class TrackSearch
{
    /// <summary>Up to here, plain branch and bound is quickest.</summary>
    private const int SmallTrack = 7;

    private readonly TrackProblem _track;
    private readonly TrackProblem _costed;
    private readonly FreeTrains? _free;
    private readonly BlockSearch _search;
    private readonly SearchBudget _budget;
    private List<Block> _blocks;

    private TrackSearch(TrackProblem track, SearchBudget budget)
    {
        (_track, _budget) = (track, budget);
        _free = FreeTrains.Of(track);
        _costed = _free?.Others ?? track;
        _search = new BlockSearch(_costed, budget);
        _blocks = Block.Split(_costed, 0, _costed.BestOrder);
    }

    /// <summary>Solves independent tracks. Each first gets the rolling order; then they take turns until proven or out of budget.</summary>
    public static void Solve(ReadOnlySpan<TrackProblem> tracks, RollingSearch rolling, int window, SearchBudget budget, Action? improved)
    {
        Queue<TrackSearch>? open = null;
        foreach (TrackProblem track in tracks)
        {
            rolling.Solve(track, track.Count <= SmallTrack ? SmallTrack : window, budget);
            if (!track.IsProven)
                (open ??= []).Enqueue(new TrackSearch(track, budget));
        }

        while (open is { Count: > 0 })
        {
            improved?.Invoke();
            TrackSearch search = open.Dequeue();
            if (!budget.Check() && search.NextRound() && !search._track.IsProven)
                open.Enqueue(search);
        }
    }

    /// <summary>Works on the blocks with the fewest rounds, so that a hard one does not starve the others. Returns false if nothing is left to try.</summary>
    private bool NextRound()
    {
        bool hasHope = false;
        int round = _blocks.Select(block => block.IsProven ? int.MaxValue : block.Rounds).DefaultIfEmpty().Min();
        foreach (Block block in _blocks)
        {
            if (!block.IsProven && !_budget.IsSpent)
                hasHope |= block.Rounds > round || _search.Improve(block);
        }

        _track.RaiseLowerBound(_blocks.Sum(block => block.LowerBound));
        if (round == 1)
            _blocks = [.. _blocks.SelectMany(block => block.IsProven || block.WasSplitAgain ? [block] : _search.SplitAgain(block))];
        int count = _blocks.Count;
        _blocks = MergeTouching(_costed, _blocks, _search, out int[] order);
        _track.Offer(_free?.FitInto(order) ?? order);
        return hasHope || _blocks.Count < count;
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
