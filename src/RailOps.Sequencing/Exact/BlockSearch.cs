using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// Works on one block in rounds of growing effort. The first solves its tails from the last train backwards, each bounding the next,
/// which settles ordinary traffic. A pile-up outgrows that, and later rounds search it under a Lagrangian bound, ever wider.
/// </summary>
internal sealed class BlockSearch
{
    private const int InsertionDepth = 16;
    private const int MostLinks = 600_000;
    private const int NarrowWidth = 16;
    private const int TailWidth = 256;

    private readonly TrackProblem _track;
    private readonly SearchBudget _budget;
    private readonly Tails _tails;
    private readonly LayeredSearch _search;
    private readonly Vector128<int>[] _frontiers;
    private long _links;

    public BlockSearch(TrackProblem track, SearchBudget budget)
    {
        (_track, _budget) = (track, budget);
        _tails = new Tails(track);
        _search = new LayeredSearch(track, _tails, budget);
        _frontiers = new Vector128<int>[2 * track.Rules.Width];
    }

    /// <summary>Joins two neighbours whose orders get in each other's way. What is known of the later one's tails still holds.</summary>
    public Block Merge(Block earlier, Block later)
    {
        for (int job = earlier.From; job < earlier.To; job++)
            _tails.Bounds[job] += later.LowerBound;
        _tails.Bounds[later.From] = later.LowerBound;
        _tails.Extend(later.From, later.TailsFrom, later.To);
        int[] order = [.. earlier.Order, .. later.Order];
        return new Block(earlier.From, order, _track.CostOf(order), earlier.LowerBound + later.LowerBound)
        {
            TailsFrom = later.TailsFrom,
            WasSplitAgain = earlier.WasSplitAgain || later.WasSplitAgain,
        };
    }

    /// <summary>Replaces a block by the pieces that its improved order falls into.</summary>
    public List<Block> SplitAgain(Block block)
    {
        List<Block> pieces = Block.Split(_track, block.From, block.Order);
        if (pieces.Count == 1)
            return [block];
        Array.Clear(_tails.Bounds, block.From, block.Order.Length);
        pieces.ForEach(piece => piece.WasSplitAgain = true);
        return pieces;
    }

    /// <summary>Gives a block its next round. Returns false if there is nothing left to try.</summary>
    public bool Improve(Block block)
    {
        int round = block.Rounds++;
        int greatest = _search.GreatestWidth(block.Order.Length);
        if (round == 0)
        {
            // Where most tails were easy, the few that are left are worth a wider try.
            SolveTails(block, Math.Min(TailWidth, greatest));
            if (3 * (block.TailsFrom - block.From) <= block.To - block.TailsFrom)
                SolveTails(block, Math.Min(16 * TailWidth, greatest));
            return true;
        }

        if (round == 1)
            Search(block, NarrowWidth, null);
        TimePrices? prices = TimeGrid.Create(_track, block) is { } grid && !_budget.IsSpent ? new(_track, block, grid) : null;
        block.LowerBound = Math.Max(block.LowerBound, prices?.Start(_track, block, _budget) ?? 0);
        int width = Math.Min(round switch { 1 => 128, 2 => 4096, _ => greatest }, greatest);
        Search(block, width, prices);
        return width < greatest;
    }

    private void Search(Block block, int width, TimePrices? prices)
    {
        if (block.IsProven)
            return;
        if (_search.Run(block, block.From, block.Cost, width, prices) is { } better)
            block.Offer(_track, better.ToOrder(block.Order.Length));
        block.LowerBound = Math.Max(block.LowerBound, _search.LowerBound);
    }

    private void SolveTails(Block block, int greatestWidth)
    {
        for (int from = block.TailsFrom - 1; from >= block.From && SolveTail(block, from, greatestWidth); from--)
            block.TailsFrom = from;
        _tails.Extend(block.From, block.TailsFrom, block.To);
        block.LowerBound = Math.Max(block.LowerBound, _tails.Bounds[block.From]);
        if (block.TailsFrom < block.To)
        {
            int[] earlier = Array.FindAll(block.Order, job => job < block.TailsFrom);
            block.Offer(_track, [.. earlier, .. _tails.Plans[block.TailsFrom]!.ToOrder(block.To - block.TailsFrom)]);
        }
    }

    private bool SolveTail(Block block, int from, int greatestWidth)
    {
        if (_links > MostLinks)
            return false;
        _tails.Extend(from, from + 1, block.To);
        (PlanLink plan, long cost) = Insert(from, from + 1 < block.To ? _tails.Plans[from + 1] : null);
        for (int pass = 0; cost > _tails.Bounds[from]; pass++)
        {
            // A narrow pass finds a good order, which makes the wide one cheap.
            if (pass == 2 || _budget.IsSpent)
                return false;
            plan = _search.Run(block, from, cost, pass == 0 ? NarrowWidth : greatestWidth, null) ?? plan;
            cost = _search.BestCost;
            _tails.Bounds[from] = Math.Max(_tails.Bounds[from], _search.LowerBound);
        }

        // Tails that never come back to an earlier one's times share no links, and would fill the memory.
        _links += plan.Created * (1 + (_track.Rules.Width / 6));
        _tails.Plans[from] = plan;
        return !_budget.Spend(InsertionDepth * plan.Created) && _links <= MostLinks;
    }

    /// <summary>The cheapest way to fit a job into the first places of an order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (PlanLink Plan, long Cost) Insert(int job, PlanLink? order)
    {
        ref Vector128<int> before = ref _frontiers[0];
        ref Vector128<int> after = ref _frontiers[_track.Rules.Width];
        Array.Clear(_frontiers);
        int[] head = new int[InsertionDepth + 1];
        (long Cost, int Position, PlanLink? Tail) best = (CostCurve.Unreachable, 0, order);
        long passed = 0;
        for (int position = 0; position < InsertionDepth && best.Cost > _tails.Bounds[job]; position++, order = order.Next)
        {
            _track.Rules.Copy(ref before, ref after);
            long own = _track.CostOf([job], ref after);
            if (own + _tails.Bounds[job] - _track.Jobs[job].CostAlone >= best.Cost)
                break;
            long cost = passed + own + PlanLink.CostBehind(order, _track, ref after, best.Cost - passed - own);
            if (cost < best.Cost)
                best = (cost, position, order);
            if (order is null)
                break;
            passed += _track.CostOf([head[position] = order.Job], ref before);
        }

        head[best.Position] = job;
        return (PlanLink.Join(_track, _track.Jobs[job].Ready, head.AsSpan(0, best.Position + 1), best.Tail), best.Cost);
    }
}
