namespace RailOps.Sequencing;

/// <summary>
/// The exact search on a whole line. Each train starts as a group of its own; groups whose plans conflict are merged and planned again.
/// Their optima add up to a lower bound, and to the optimum once no conflict is left. A group that resists proof is improved by
/// neighbourhoods, and tried again with more effort.
/// </summary>
internal sealed class LineSearch
{
    private const long FirstSteps = 150_000;
    private const int MostForProof = 40;
    private const int StartedEvenIfOverdue = 40;

    private readonly LineProblem _problem;
    private readonly SearchBudget _budget;
    private readonly Action? _improved;
    private readonly ConflictScanner _scanner;
    private readonly Dive _dive;
    private readonly ConflictSearch _search;
    private readonly Neighbourhoods _neighbourhoods;
    private readonly SectionRelaxation _relaxation;
    private readonly int[] _all;
    private readonly int[] _onePart;
    private readonly long[] _times;
    private readonly long[] _trial;

    public LineSearch(LineProblem problem, SearchBudget budget, int seed, Action? improved)
    {
        (_problem, _budget, _improved) = (problem, budget, improved);
        _scanner = new ConflictScanner(problem);
        _dive = new Dive(problem, _scanner, budget);
        _search = new ConflictSearch(problem, _scanner, budget);
        _neighbourhoods = new Neighbourhoods(problem, _search, budget, seed);
        _relaxation = new SectionRelaxation(problem, budget);
        _all = [.. Enumerable.Range(0, problem.Model.TrainCount)];
        _onePart = new int[_all.Length];
        _times = [.. problem.Alone];
        _trial = [.. problem.Alone];
    }

    /// <summary>Offers one dive's plan of all trains, with some more pins if given, and returns its cost.</summary>
    public long? Offer(Dive.Policy policy, Guide? guide, IEnumerable<(int Ahead, int Behind)>? pins = null)
    {
        if (!DiveWith(_all, policy, guide, pins))
            return null;
        _problem.Offer(_trial);
        _improved?.Invoke();
        return _problem.Cost(_all, _trial);
    }

    /// <summary>Searches until the best plan is proven, the budget is spent or, if <paramref name="anyWillDo"/>, there is a plan.</summary>
    /// <exception cref="NoPlanException">There is no plan, or none was found.</exception>
    public void Solve(bool anyWillDo = false)
    {
        List<TrainGroup> groups = [.. _all.Select(train => new TrainGroup([train], _problem.Cost([train], _problem.Alone)))];
        int[] parts = [.. _all];
        foreach (TrainGroup group in groups.TakeWhile((_, index) => index < StartedEvenIfOverdue || !_budget.IsOverdue))
            Start(group, null);
        while (_problem.LowerBound < _problem.BestCost && !(anyWillDo && _problem.Best is not null) && !_budget.Check())
        {
            int count = groups.Count;
            groups = MergeConflicting(groups, parts);
            if (groups.Count == count)
            {
                if (groups.TrueForAll(group => group.HasPlan))
                    _problem.Offer(_times);
                _problem.LowerBound = Math.Max(_problem.LowerBound, groups.Sum(group => group.LowerBound));
                _improved?.Invoke();
                int round = groups.Select(group => group.IsProven ? int.MaxValue : group.Rounds).DefaultIfEmpty().Min();
                foreach (TrainGroup group in groups.Where(group => !group.IsProven && group.Rounds == round && !_budget.IsSpent))
                    Improve(group);
            }
        }

        // What the last round gained is not lost: its groups keep their orders, and the conflicts between them are settled quickly.
        _problem.LowerBound = Math.Max(_problem.LowerBound, groups.Sum(group => group.LowerBound));
        if (_problem.LowerBound < _problem.BestCost && !anyWillDo && !_budget.IsCancelled && (_problem.Best is null || !_budget.IsOverdue))
            Offer(Dive.Policy.Cheapest, new Guide(_times, PartsOf(groups, parts)));
        if (_problem.Best is null)
            throw NoPlan((_budget.IsOverdue ? null : groups.Find(group => !group.HasPlan)?.Trains) ?? _all, isProven: false);
    }

    private static int[] PartsOf(List<TrainGroup> groups, int[] parts)
    {
        foreach ((int index, TrainGroup group) in groups.Index())
            Array.ForEach(group.Trains, train => parts[train] = index);
        return parts;
    }

    private bool DiveWith(int[] trains, Dive.Policy policy, Guide? guide, IEnumerable<(int Ahead, int Behind)>? pins)
    {
        PinnedOrders own = _problem.Pins;
        _problem.Pins = pins is null ? own : own.With(pins);
        bool isFeasible = _dive.Run(trains, policy, guide, _trial);
        _problem.Pins = own;
        return isFeasible;
    }

    private List<TrainGroup> MergeConflicting(List<TrainGroup> groups, int[] parts)
    {
        PartsOf(groups, parts);
        int[] leaders = [.. Enumerable.Range(0, groups.Count)];
        ConflictList conflicts = new();
        _scanner.Focus(groups.Where(group => group.HasPlan).SelectMany(group => group.Trains));
        _scanner.ScanAll(_times, conflicts);
        _budget.Spend(20L * _scanner.Legs.Length);
        for (int conflict = 0; conflict < conflicts.Count; conflict++)
        {
            int leader = Leader(parts[_problem.TrainOf(conflicts[conflict][0].Behind)]);
            foreach (Remedy remedy in conflicts[conflict])
                leaders[Leader(parts[_problem.TrainOf(remedy.Ahead >= 0 ? remedy.Ahead : remedy.Behind)])] = leader;
        }

        return [.. groups.Index().GroupBy(entry => Leader(entry.Index), entry => entry.Item).Select(members => members.Count() == 1 ? members.First() : Merge([.. members]))];

        int Leader(int group)
        {
            while (leaders[group] != group)
                group = leaders[group] = leaders[leaders[group]];
            return group;
        }

        TrainGroup Merge(TrainGroup[] members)
        {
            TrainGroup merged = new([.. members.SelectMany(member => member.Trains)], members.Sum(member => member.LowerBound));
            if (!_budget.IsSpent)
                Start(merged, new Guide(_times, parts));
            return merged;
        }
    }

    /// <summary>Gives a new group the better of two plans: its parts' own, and its share of the best plan so far. Then a first search.</summary>
    private void Start(TrainGroup group, Guide? parts)
    {
        bool hasOwn = _dive.Run(group.Trains, Dive.Policy.Cheapest, parts, _trial);
        long[] own = hasOwn ? _trial : _problem.Alone;
        _problem.Copy(group.Trains, own, _times);
        group.Cost = hasOwn ? _problem.Cost(group.Trains, _times) : CostCurve.Unreachable;
        if (_problem.Best is { } best && !group.IsProven && _dive.Run(group.Trains, Dive.Policy.Cheapest, new Guide(best, _onePart), _trial))
            Keep(group, tiesToo: true);
        if (!group.IsProven && (group.Trains.Length <= MostForProof || !group.HasPlan))
            Prove(group, FirstSteps / 4);
    }

    private void Keep(TrainGroup group, bool tiesToo)
    {
        long cost = _problem.Cost(group.Trains, _trial);
        if (cost < group.Cost || (tiesToo && cost == group.Cost))
        {
            group.Cost = cost;
            _problem.Copy(group.Trains, _trial, _times);
        }
    }

    private void Improve(TrainGroup group)
    {
        int round = group.Rounds++;
        long steps = FirstSteps << Math.Min(round, 30);
        ImmutableArray<Section> sections = _problem.Model.Scenario.Line.Sections;
        if (round is 1 or 4 && group.Trains.Length > 8)
        {
            foreach (int section in Enumerable.Range(0, sections.Length).Where(section => sections[section].Tracks == 1))
            {
                group.LowerBound = Math.Max(group.LowerBound, _relaxation.LowerBound(group.Trains, section, 2 * steps));
                if (!group.IsProven && !_budget.IsSpent && DiveWith(group.Trains, Dive.Policy.Cheapest, null, _relaxation.Order(group.Trains, section, 2 * steps)))
                    Keep(group, tiesToo: false);
            }
        }

        if (group.HasPlan)
            _neighbourhoods.Improve(group, _times, Math.Min(steps, 20 * FirstSteps) * Math.Max(1, group.Trains.Length / 6));
        if (!group.IsProven && (group.Trains.Length <= MostForProof || !group.HasPlan))
            Prove(group, steps);
    }

    private void Prove(TrainGroup group, long steps)
    {
        _search.Run(group.Trains, null, group.Cost, group.LowerBound, steps, _times);
        (group.Cost, group.LowerBound) = (_search.BestCost, Math.Max(group.LowerBound, _search.LowerBound));
        if (group.IsProven && !group.HasPlan)
            throw NoPlan(group.Trains, isProven: true);
    }

    /// <summary>Names as few trains as still have no plan.</summary>
    private NoPlanException NoPlan(int[] stuck, bool isProven)
    {
        (List<int> trains, Remedy? deadEnd) = ([.. stuck], isProven ? _search.DeadEnd : null);
        foreach (int train in isProven ? stuck : [])
        {
            _search.Run(trains.FindAll(other => other != train), null, CostCurve.Unreachable, CostCurve.Unreachable - 1, FirstSteps, _trial);
            if (_search.LowerBound < CostCurve.Unreachable)
                continue;
            trains.Remove(train);
            deadEnd = _search.DeadEnd ?? deadEnd;
        }

        LineModel model = _problem.Model;
        string[] ids = [.. trains.Order().Select(model.IdOf)];
        string? place = deadEnd is { } remedy ? _scanner.PlaceOf(remedy) : null;
        string[] pins = [.. _problem.Pins.Pairs.Select(pair => (Ahead: _problem.TrainOf(pair.Ahead), Behind: _problem.TrainOf(pair.Behind)))
            .Where(pair => trains.Contains(pair.Ahead) && trains.Contains(pair.Behind)).Select(pair => $"{model.IdOf(pair.Ahead)} before {model.IdOf(pair.Behind)}")];
        string who = UserText.Shorten(string.Join(", ", ids), 300);
        string why = !isProven ? $"No plan was found within the limit for {who}."
            : deadEnd?.Kind == Remedy.Way.DoNotStop && ids.Length == 1 ? $"No plan: {who} must stand in {place}, where no track suits its length or has its platform."
            : $"No plan: there is no way for {who} at {place}{(_problem.Commitments is null ? "" : ", with the times that are already fixed")}.";
        return new NoPlanException(why + (pins.Length > 0 ? $" Pinned: {UserText.Shorten(string.Join(", ", pins), 300)}." : ""), ids, place, isProven);
    }
}
