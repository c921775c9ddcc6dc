using static RailOps.Sequencing.LineProblem;

namespace RailOps.Sequencing;

/// <summary>
/// Builds one plan by settling conflicts in order of time. It cannot deadlock: at a dead end it goes back and makes the trains
/// concerned <i>cautious</i>, so that they give way in one fixed order of all trains, which always works out.
/// </summary>
internal sealed class Dive(LineProblem problem, ConflictScanner scanner, SearchBudget budget)
{
    private const long QuickScansPerLeg = 10;
    private const long ScansBetweenLooks = 8192;
    private const int MostChanges = 4_000_000;

    private readonly TimeNetwork _network = problem.Network;
    private readonly ConflictList _conflicts = new();
    private readonly PriorityQueue<int, (long, int)> _dirty = new();
    private readonly bool[] _isDirty = new bool[problem.Model.LegCount];
    private readonly DecisionTrail _trail = new(problem.Network, MostChanges);
    private readonly HashSet<int> _cautious = [];
    private readonly long[] _ranks = new long[problem.Model.TrainCount];
    private long _lag;

    public enum Policy
    {
        /// <summary>The train that is ready first goes first, and nobody slows down ahead of need.</summary>
        FirstCome,

        /// <summary>The remedy that costs least for now.</summary>
        Cheapest,
    }

    /// <summary>Plans the trains into <paramref name="result"/>. It fails only past the limit, or where pins, fixed times or unsuitable tracks are in the way.</summary>
    public bool Run(IReadOnlyList<int> trains, Policy policy, Guide? guide, long[] result)
    {
        scanner.Focus(trains);
        Rank(trains);
        _cautious.Clear();
        _trail.Start();
        _lag = 0;
        foreach (int leg in scanner.Legs)
            Touch(leg);
        bool isFeasible = true;
        for (long scans = 0; _dirty.TryDequeue(out int leg, out _); scans++)
        {
            _isDirty[leg] = false;
            _conflicts.Truncate(0);
            if (isFeasible)
                scanner.Scan(leg, _network.Times, _lag, _conflicts);

            // Past the limit, only the first plan and a quick dive may still finish.
            isFeasible &= !(budget.Spend(20) && problem.Best is not null && (budget.IsCancelled || scans > (QuickScansPerLeg * scanner.Legs.Length) + 5000));
            if (isFeasible && scans % ScansBetweenLooks == ScansBetweenLooks - 1)
                isFeasible = !(problem.Best is null ? budget.IsAbandoned : budget.IsOverdue);
            if (_conflicts.Count == 0 || !isFeasible)
                continue;
            Touch(leg);
            isFeasible = Settle(_conflicts[Earliest()], policy, guide);
        }

        if (isFeasible)
            problem.Copy(trains, _network.Times, result);
        _trail.UndoAll();
        return isFeasible;
    }

    /// <summary>Trains under way come first, then the others by their start, each after those that it is pinned behind.</summary>
    private void Rank(IReadOnlyList<int> trains)
    {
        foreach (int train in trains)
            _ranks[train] = (IsUnderWay(train) ? 0 : problem.Start(train, problem.Alone) << 32) + ((long)train << 16);
        foreach (int leg in problem.Pins.Pairs.Length == 0 ? [] : problem.Pins.InOrder())
        {
            foreach ((int ahead, int behind) in problem.Pins.Of(leg)!.Where(pair => pair.Behind == leg && !IsUnderWay(problem.TrainOf(leg))))
                _ranks[problem.TrainOf(behind)] = Math.Max(_ranks[problem.TrainOf(behind)], _ranks[problem.TrainOf(ahead)] + 1);
        }
    }

    private bool IsUnderWay(int train) => problem.IsFixed[problem.Model.FirstLeg(train)];

    private void Touch(int leg)
    {
        long[] times = _network.Times;
        int last = Math.Min(Departure(leg + 1), Arrival(problem.Model.LastLeg(problem.TrainOf(leg))));
        _lag = Math.Max(_lag, times[last] - problem.Alone[Departure(leg)]);
        if (!_isDirty[leg])
            _dirty.Enqueue(leg, (times[Departure(leg)], leg));
        _isDirty[leg] = true;
    }

    private void TouchChanges(TimeNetwork.Mark mark)
    {
        foreach (TimeNetwork.Change change in _network.ChangesSince(mark))
        {
            // A departure also ends the stay before it, and an arrival decides whether the next leg is impeded.
            (int leg, int train) = (change.Event / 2, problem.TrainOf(change.Event / 2));
            Touch(leg);
            Touch(Math.Clamp(change.Event == Departure(leg) ? leg - 1 : leg + 1, problem.Model.FirstLeg(train), problem.Model.LastLeg(train)));
        }
    }

    /// <summary>A pin first, as it may settle the rest; a surcharge last, as it follows from the rest.</summary>
    private int Earliest()
    {
        (int best, long bestTime) = (0, long.MaxValue);
        for (int conflict = 0; conflict < _conflicts.Count; conflict++)
        {
            Remedy remedy = _conflicts[conflict][0];
            long time = remedy.Kind == Remedy.Way.PaySurcharge ? long.MaxValue - 1
                : _conflicts[conflict].Length == 1 ? -1
                : Math.Max(_network.Times[remedy.First.To], _network.Times[Departure(Math.Max(remedy.Ahead, 0))] * Math.Sign(remedy.Ahead + 1));
            if (time < bestTime)
                (best, bestTime) = (conflict, time);
        }

        return best;
    }

    private bool Settle(ReadOnlySpan<Remedy> remedies, Policy policy, Guide? guide)
    {
        int guided = guide?.Settle(problem, remedies) ?? -1;
        bool isCautious = false;
        foreach (Remedy remedy in remedies)
            isCautious |= _cautious.Contains(problem.TrainOf(remedy.Behind));
        (int best, (bool, bool, long, long) bestKey, bool isBestSafe) = (-1, default, false);
        for (int index = 0; index < remedies.Length; index++)
        {
            ulong payers = 0;
            Remedy remedy = remedies[index];
            long cost = problem.Try(remedy, ref payers);
            if (cost >= CostCurve.Unreachable)
                continue;
            bool isSafe = remedies.Length == 1 || IsSafe(remedy, index == guided);
            long push = _network.Times[remedy.First.From] + remedy.First.Gap - _network.Times[remedy.First.To];
            (bool, bool, long, long) key = (isCautious && !isSafe, index != guided, policy == Policy.Cheapest ? cost : Lateness(remedy), push);
            if (best < 0 || key.CompareTo(bestKey) < 0)
                (best, bestKey, isBestSafe) = (index, key, isSafe);
        }

        if (best < 0)
            return GoBack(remedies);
        TouchChanges(_trail.Apply(remedies[best], isBestSafe));
        return true;
    }

    /// <summary>Whether a remedy agrees with the fixed order of trains or, between trains under way, with their previous plan.</summary>
    private bool IsSafe(in Remedy remedy, bool isGuided)
    {
        if (remedy.Ahead < 0)
            return remedy.Kind is not (Remedy.Way.RunThrough or Remedy.Way.BeforeClosure);
        (int ahead, int behind) = (problem.TrainOf(remedy.Ahead), problem.TrainOf(remedy.Behind));
        return IsUnderWay(ahead) && IsUnderWay(behind) ? isGuided : _ranks[ahead] < _ranks[behind];
    }

    /// <summary>The lower, the more a remedy agrees with first come, first served.</summary>
    private long Lateness(in Remedy remedy) => remedy.Kind switch
    {
        Remedy.Way.Follow => (Ready(remedy.Ahead), remedy.Ahead).CompareTo((Ready(remedy.Behind), remedy.Behind)),
        Remedy.Way.AwaitTrack => -_network.Times[Arrival(remedy.Behind)],
        Remedy.Way.PaySurcharge => -1,
        _ => 0,
    };

    private long Ready(int leg) => leg == problem.Model.FirstLeg(problem.TrainOf(leg))
        ? problem.Alone[Departure(leg)]
        : Math.Max(problem.Alone[Departure(leg)], problem.Model.Legs[leg].ReadyAfter((int)_network.Times[Arrival(leg - 1)]));

    /// <summary>Undoes the latest unsafe decision about a train of the dead end or, failing that, about any, and makes its trains cautious.</summary>
    private bool GoBack(ReadOnlySpan<Remedy> remedies)
    {
        HashSet<int> stuck = [];
        foreach (Remedy remedy in remedies)
            stuck.Add(problem.TrainOf(remedy.Behind));
        int undone = _trail.Decisions.FindLastIndex(decision => !decision.IsSafe && TrainsOf(decision.Remedy).Any(stuck.Contains) && !TrainsOf(decision.Remedy).All(_cautious.Contains));
        if (undone < 0)
            undone = _trail.Decisions.FindLastIndex(decision => !decision.IsSafe && !TrainsOf(decision.Remedy).All(_cautious.Contains));
        if (undone < 0)
            return false;
        int[] trains = TrainsOf(_trail.Decisions[undone].Remedy);
        _cautious.UnionWith(trains);
        undone = _trail.Decisions.FindIndex(decision => !decision.IsSafe && TrainsOf(decision.Remedy).Any(trains.Contains));
        TouchChanges(_trail.MarkOf(undone));
        _trail.GoBackTo(undone);
        return true;
    }

    private int[] TrainsOf(in Remedy remedy) => remedy.Ahead < 0 ? [problem.TrainOf(remedy.Behind)] : [problem.TrainOf(remedy.Ahead), problem.TrainOf(remedy.Behind)];
}
