using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// Dynamic programming over sets of sent trains, one train a layer. A layer keeps its most promising partial orders up to a width.
/// The least bound of those cut off is a true lower bound, so a pass that cuts off nothing below its result has proven it.
/// </summary>
internal sealed class LayeredSearch(TrackProblem track, Tails tails, SearchBudget budget)
{
    private const long MemoryBytes = 160 << 20;
    private const int RetuneSamples = 12;
    private const int RetuneIterations = 40;

    /// <summary>How many labels a layer may hold, in widths, before it is cut down.</summary>
    private const int Slack = 3;

    private readonly Job[] _jobs = track.Jobs;
    private readonly TrackRules _rules = track.Rules;
    private readonly Branching _branching = new(track);
    private readonly Vector128<int>[] _child = new Vector128<int>[2 * track.Rules.Width];
    private readonly ushort[] _childWaiting = new ushort[track.Count];
    private readonly Layer _one = new();
    private readonly Layer _other = new();
    private (int Job, int Before)[] _trail = [];
    private long[] _bounds = [];
    private int[] _ranked = [];
    private int _trailCount;
    private int _end;
    private int _tailsFrom;
    private int _width;
    private int _nextCut;
    private long _cutoff;
    private long _leastCut;
    private TimePrices? _prices;
    private (int Job, int Before, PlanLink? Tail) _best;

    /// <summary>The cost of the best order found, or the one to beat if none was better.</summary>
    public long BestCost { get; private set; }

    public long LowerBound => Math.Min(BestCost, _leastCut);

    /// <summary>The widest pass over that many jobs that stays within the memory limit.</summary>
    public int GreatestWidth(int jobs) =>
        (int)Math.Max(1, MemoryBytes / ((2 * Slack * (80 + (16 * _rules.Width) + Math.Min(jobs, 400))) + (8L * jobs)));

    /// <summary>Searches the block's jobs from <c>from</c> on for an order cheaper than <c>toBeat</c>, and returns it if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlanLink? Run(Block block, int from, long toBeat, int width, TimePrices? prices)
    {
        (_end, _tailsFrom, _width, _prices) = (block.To, block.TailsFrom, width, prices);
        (BestCost, _leastCut, _trailCount) = (toBeat, CostCurve.Unreachable, 0);
        (Layer current, Layer next) = (_one, _other);
        current.Clear(_rules);
        int root = current.Sets.Find(0, from, []);
        current.Add(new Layer.Label { Set = root, Job = -1 }, ref track.EmptyFrontier());
        for (long tunedAt = budget.Work; current.Count > 0;)
        {
            int kept = Rank(current);

            // Tune again once the search since the last time, with the coming layer, is half as much work as the tuning.
            if (prices is not null && kept > 0 && 2 * (budget.Work - tunedAt + (30L * kept)) >= RetuneIterations * prices.StepsPerIteration)
            {
                Retune(prices, current, kept);
                tunedAt = budget.Work;
            }

            next.Clear(_rules);
            (_cutoff, _nextCut) = (CostCurve.Unreachable, 2 * width);
            for (int rank = 0; rank < kept; rank++)
            {
                if (!Expand(current, _ranked[rank], next))
                {
                    // Out of time: every order that is left passes through this layer.
                    _leastCut = Math.Min(_leastCut, LeastBound(current, kept));
                    next.Clear(_rules);
                    break;
                }
            }

            (current, next) = (next, current);
        }

        return BestCost < toBeat ? BestPlan(from) : null;
    }

    /// <summary>Lists the labels worth expanding, the best first if there are many, and notes what the width cuts off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Rank(Layer layer)
    {
        Buffers.Reserve(ref _bounds, layer.Count);
        Buffers.Reserve(ref _ranked, layer.Count);
        int live = 0;
        for (int label = 0; label < layer.Count; label++)
        {
            if (layer.Labels[label].Bound < BestCost)
                (_bounds[live], _ranked[live++]) = (layer.Labels[label].Bound, label);
        }

        if (2 * live > _width)
            Array.Sort(_bounds, _ranked, 0, live);
        if (live > _width)
            _leastCut = Math.Min(_leastCut, _bounds[_width]);
        return Math.Min(live, _width);
    }

    private void Retune(TimePrices prices, Layer layer, int ranked)
    {
        int samples = Math.Min(ranked, RetuneSamples);
        for (int sample = 0; sample < samples; sample++)
        {
            int label = _ranked[(int)((long)sample * ranked / samples)];
            ref readonly SentSets.Set set = ref layer.Sets[layer.Labels[label].Set];
            prices.Sample(layer.Labels[label].Cost, ref layer.Frontier(label), layer.Sets.Waiting(set), set.Next);
        }

        prices.Tune(BestCost, RetuneIterations, budget);
    }

    /// <summary>Adds a label's children to the next layer. Returns false when the budget is spent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Expand(Layer layer, int index, Layer next)
    {
        Layer.Label label = layer.Labels[index];
        if (label.Bound >= BestCost)
            return true;
        ref readonly SentSets.Set set = ref layer.Sets[label.Set];
        ref Vector128<int> frontier = ref layer.Frontier(index);
        long unsent = _prices?.Of(layer.Sets.Waiting(set), set.Next) ?? 0;
        if (_prices is not null && label.Job >= 0 && label.Cost + unsent + _prices.Rebate(ref frontier) >= BestCost)
            return true;
        Buffers.Reserve(ref _trail, _trailCount + 1);
        _trail[_trailCount++] = (label.Job, label.Trail);
        ref Vector128<int> child = ref _child[0];
        ReadOnlySpan<Branching.Choice> choices = _branching.List(ref frontier, layer.Sets.Waiting(set), set.Next, _end);
        for (int position = 0; position < choices.Length; position++)
        {
            ref readonly Branching.Choice choice = ref choices[position];
            long cost = label.Cost + choice.Cost;
            _rules.Advance(ref frontier, _jobs[choice.Job].Type, choice.Passage, ref child);
            long bound = _prices is null ? cost : cost + unsent - _prices.Of(choice.Job) + _prices.Rebate(ref child);
            if (!Admits(bound) || _branching.WastesAGap(choice, ref child))
                continue;
            if (budget.Spend(choices.Length))
                return false;
            if (_branching.HasMoreUrgentTwin(choice))
                continue;

            int count = 0;
            for (int other = 0; other < Math.Max(position, set.WaitingCount); other++)
            {
                if (other != position)
                    _childWaiting[count++] = (ushort)choices[other].Job;
            }

            ReadOnlySpan<ushort> waiting = _childWaiting.AsSpan(0, count);
            int following = Math.Max(set.Next, choice.Job + 1);
            bound = Math.Max(bound, cost + tails.StillToCome(ref child, waiting, following, _end, BestCost - cost));
            if (count == 0 && following >= _tailsFrom && bound < BestCost)
                Complete(choice.Job, cost, following);
            if (!Admits(bound))
                continue;
            _rules.RaiseTo(ref child, _jobs[count > 0 ? waiting[0] : following].Ready);
            int childSet = next.Sets.Find(set.Hash ^ SentSets.HashOf(choice.Job), following, waiting);
            next.Add(new Layer.Label { Cost = cost, Bound = bound, Set = childSet, Job = choice.Job, Trail = _trailCount - 1 }, ref child);
            if (next.Count >= _nextCut)
                Tighten(next);
        }

        return !budget.Spend(choices.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Admits(long bound)
    {
        if (bound >= _cutoff)
            _leastCut = Math.Min(_leastCut, bound);
        return bound < _cutoff && bound < BestCost;
    }

    /// <summary>Lets a filling layer take only labels that would make the cut, and none once it is full.</summary>
    private void Tighten(Layer layer)
    {
        Buffers.Reserve(ref _bounds, layer.Count);
        for (int label = 0; label < layer.Count; label++)
            _bounds[label] = layer.Labels[label].Bound;
        Array.Sort(_bounds, 0, layer.Count);
        bool isFull = layer.Count >= (Slack * _width) + 256;
        _cutoff = isFull ? long.MinValue : _bounds[_width];
        _nextCut = layer.Count + (_width / 2) + 1;
    }

    /// <summary>Tries the known best order of the remaining jobs behind the child.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Complete(int job, long cost, int following)
    {
        PlanLink? tail = following < _end ? tails.Plans[following] : null;
        _rules.Copy(ref _child[0], ref _child[_rules.Width]);
        cost += PlanLink.CostBehind(tail, track, ref _child[_rules.Width], BestCost - cost);
        if (cost < BestCost)
            (BestCost, _best) = (cost, (job, _trailCount - 1, tail));
    }

    private long LeastBound(Layer layer, int ranked) => _ranked.Take(ranked).Min(label => layer.Labels[label].Bound);

    private PlanLink BestPlan(int from)
    {
        List<int> head = [];
        for ((int job, int before) = (_best.Job, _best.Before); job >= 0; (job, before) = _trail[before])
            head.Add(job);
        head.Reverse();
        return PlanLink.Join(track, _jobs[from].Ready, CollectionsMarshal.AsSpan(head), _best.Tail);
    }
}
