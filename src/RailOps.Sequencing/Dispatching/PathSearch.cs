using System.Runtime.CompilerServices;
using Claim = RailOps.Sequencing.TrainRun.Claim;

namespace RailOps.Sequencing;

/// <summary>
/// Finds one train's cheapest route and times through the gaps that the others leave, in one pass over its operations. It may also
/// push ahead of trains that can still be moved, at a penalty for the delay that their own slack cannot absorb.
/// </summary>
internal sealed class PathSearch(NetworkModel model, Timetable timetable, Random random)
{
    private readonly NetworkModel.Step[] _steps = model.Steps;
    private readonly int[] _heads = new int[model.FirstSteps.Zip(model.FirstSteps.Skip(1), (first, next) => next - first).DefaultIfEmpty().Max()];
    private readonly TrainRun.Scratch _scratch = new(model.ResourceNames.Length);
    private readonly (long From, long Until)[]? _ordered = model.Orders.Length > 0 ? new (long, long)[model.ResourceNames.Length] : null;
    private Label[] _labels = new Label[1024];
    private int _count;
    private int _first;
    private int _exit;
    private long _mostCost;
    private Pushing _pushing;
    private ulong _coins = (ulong)random.NextInt64() | 1;

    /// <summary>By train, whether nobody may push it.</summary>
    public bool[] IsFirm { get; } = [.. Enumerable.Range(0, model.TrainCount).Select(train => train >= model.RealTrains)];

    /// <summary>The windows that the last search looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>The best run of a train that has no claims in the timetable, or null if none costs <paramref name="mostCost"/> or less with its penalties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TrainRun? Find(int train, long mostCost, Pushing pushing)
    {
        (_first, _exit, _mostCost, _pushing, _count, Steps) = (model.FirstSteps[train], model.Exit(train), mostCost, pushing, 1, 0);
        _heads.AsSpan(0, _exit - _first + 1).Clear();
        if (_ordered is not null)
            LoadOrders(train, _ordered);
        _labels[0] = new Label { Limit = Tick.Never, SoftLimit = Tick.Never, Pushed = -1 };
        Enter(_first, 0, 0);
        for (int step = _first; step < _exit; step++)
        {
            ref NetworkModel.Step current = ref _steps[step];
            for (int label = _heads[step - _first]; label != 0; label = _labels[label].Next)
            {
                foreach (int successor in current.Successors)
                    Enter(successor, label, Tick.After(_labels[label].Start, current.Duration));
            }
        }

        int best = 0;
        for (int label = _heads[_exit - _first]; label != 0; label = _labels[label].Next)
        {
            if (best == 0 || (_labels[label].Cost, _labels[label].Start).CompareTo((_labels[best].Cost, _labels[best].Start)) < 0)
                best = label;
        }

        return best == 0 ? null : RunTo(train, best);
    }

    public TrainRun RunOf(int train, int[] steps, long[] ticks) => new(model, train, steps, ticks, _scratch);

    /// <summary>Adds a label for each window of a step that the train can reach from a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int index, int parent, long ready)
    {
        ref NetworkModel.Step step = ref _steps[index];
        Label from = _labels[parent];
        ready = Math.Max(ready, index == _pushing.HeldStep ? Math.Max(step.Earliest, _pushing.HeldUntil) : step.Earliest);
        long latest = Math.Min(from.Limit, step.Latest);
        for (long divide = ready - _pushing.Reach; ready <= latest;)
        {
            // The train goes behind every claim that starts before the divide, and ahead of the rest.
            Label label = new() { Start = ready, Limit = Tick.Never, SoftLimit = Tick.Never, Window = Tick.Never, Step = index, Parent = parent, Ahead = -1 };
            foreach (NetworkModel.Use use in model.UsesOf(step))
                Narrow(ref label, use, divide);
            Steps++;
            if (label.Start > latest)
                return;
            (label.Cost, label.Pushed, label.PushedBy) = (from.Cost + step.CostAt(label.Start), from.Pushed, from.PushedBy);
            if (label.Start > from.SoftLimit)
            {
                // Pushing one train along several resources delays it once, by the most of them.
                long by = Tick.TimeOf(label.Start - from.SoftLimit);
                long already = from.Ahead == from.Pushed ? from.PushedBy : 0;
                if (by > already)
                    (label.Cost, label.Pushed, label.PushedBy) = (label.Cost + (long)((by - already) * _pushing.Weight * model.Rates[from.Ahead]), from.Ahead, by);
            }

            if (label.Cost + (index == _exit ? 0 : _steps[_exit].CostAt(label.Start + step.ToExit)) > _mostCost)
                return;
            if (index == _exit ? label.Limit == Tick.Never : Tick.After(label.Start, step.Duration) <= label.Limit)
                Add(ref label);
            if (label.Window == Tick.Never)
                return;
            divide = label.Window + 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Narrow(ref Label label, NetworkModel.Use use, long divide)
    {
        ReadOnlySpan<Claim> claims = timetable.On(use.Resource);
        int next = Timetable.FirstFrom(claims, divide);
        if (next > 0)
            label.Start = Math.Max(label.Start, claims[next - 1].End);
        if (_ordered?[use.Resource] is (long from, long until))
            (label.Start, label.Limit) = (Math.Max(label.Start, from), until == Tick.Never ? label.Limit : Math.Min(label.Limit, Tick.LeftBy(until, use.Release)));
        if (next == claims.Length)
            return;
        ref readonly Claim ahead = ref claims[next];
        long leftBy = Tick.LeftBy(ahead.Start, use.Release);
        label.Window = Math.Min(label.Window, ahead.Start);
        if (leftBy + Tick.Of(ahead.Slack) < label.SoftLimit)
            (label.SoftLimit, label.Ahead) = (leftBy + Tick.Of(ahead.Slack), ahead.Train);
        label.Limit = Math.Min(label.Limit, leftBy + _pushing.Reach);
        for (; _pushing.Reach > 0 && next < claims.Length && claims[next].Start <= ahead.Start + _pushing.Reach; next++)
        {
            if (IsFirm[claims[next].Train])
            {
                label.Limit = Math.Min(label.Limit, Tick.LeftBy(claims[next].Start, use.Release));
                return;
            }
        }
    }

    /// <summary>In one window, a label that is neither earlier nor cheaper than another is dropped. A coin decides between equals, which varies the routes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ref Label label)
    {
        Buffers.Reserve(ref _labels, _count + 1);
        ref int link = ref _heads[label.Step - _first];
        while (link != 0)
        {
            ref Label rival = ref _labels[link];
            if (rival.Window != label.Window)
            {
                link = ref rival.Next;
                continue;
            }

            bool isBeaten = rival.Start <= label.Start && rival.Cost <= label.Cost;
            bool beats = label.Start <= rival.Start && label.Cost <= rival.Cost;
            if (isBeaten && (!beats || (long)(_coins = (_coins * 6364136223846793005) + 1442695040888963407) < 0))
                return;
            if (beats)
                link = rival.Next;
            else
                link = ref rival.Next;
        }

        _labels[_count] = label;
        link = _count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TrainRun RunTo(int train, int last)
    {
        int length = 0;
        for (int label = last; label != 0; label = _labels[label].Parent)
            length++;
        (int[] steps, long[] ticks) = (new int[length], new long[length]);
        long following = Tick.Never;
        for (int label = last; label != 0; label = _labels[label].Parent)
        {
            // Ranks are taken from the middle of what is free, which leaves room on both sides for later hand-overs.
            long least = _labels[label].Start;
            long most = Math.Min(least | Tick.Ranks, _labels[_labels[label].Parent].Limit);
            long wanted = Math.Max((least & ~Tick.Ranks) + (Tick.Ranks / 2), least + 256);
            following = Math.Min(following, wanted <= most - 256 ? wanted : least + ((most - least) / 2));
            (steps[--length], ticks[length]) = (_labels[label].Step, following);
        }

        return RunOf(train, steps, ticks);
    }

    private void LoadOrders(int train, (long From, long Until)[] ordered)
    {
        Array.Fill(ordered, (0, Tick.Never));
        foreach ((int resource, int first, int second) in model.Orders)
        {
            foreach (Claim claim in timetable.On(resource))
            {
                if (train == second && claim.Train == first)
                    ordered[resource].From = Math.Max(ordered[resource].From, claim.End);
                else if (train == first && claim.Train == second)
                    ordered[resource].Until = Math.Min(ordered[resource].Until, claim.Start);
            }
        }
    }

    /// <summary>How many ticks a search may push other trains, what it pays for their cost, and a step at which the train is held on purpose.</summary>
    public readonly record struct Pushing(long Reach, double Weight, int HeldStep = -1, long HeldUntil = 0)
    {
        public static Pushing None => new(0, 0);
    }

    /// <summary>A way to start a step. The train must leave it by Limit, and leaving after SoftLimit costs the train Ahead.</summary>
    private struct Label
    {
        public long Start;
        public long Cost;
        public long Limit;
        public long SoftLimit;
        public long Window;
        public long PushedBy;
        public int Step;
        public int Parent;
        public int Next;
        public int Ahead;
        public int Pushed;
    }
}
