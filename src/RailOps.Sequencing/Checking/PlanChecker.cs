namespace RailOps.Sequencing;

/// <summary>Checks a plan's times straight from the scenario's fields. It shares the plug-ins with the solvers, and no timing code.</summary>
internal sealed class PlanChecker(Scenario scenario, PlannerOptions options)
{
    private readonly List<Breach> _breaches = [];
    private readonly List<Run>[] _runs = [.. scenario.Line.Sections.Select(_ => new List<Run>())];
    private readonly List<StationCheck.Stay>[] _stays = [.. scenario.Line.Stations.Select(_ => new List<StationCheck.Stay>())];

    private bool IsFull => _breaches.Count >= Limits.Breaches;

    public PlanCheck Check(Plan plan)
    {
        Dictionary<string, PlannedTrain> planned = MatchTrains(plan);
        bool isComplete = _breaches.Count == 0;
        double score = 0;
        foreach ((int index, Train train) in scenario.Trains.Index())
        {
            if (planned.TryGetValue(train.Id, out PlannedTrain? times))
                score += Follow(index, train, times.Calls);
        }

        for (int section = 0; section < _runs.Length; section++)
            CheckSection(scenario.Line.Sections[section], _runs[section]);
        for (int station = 0; station < _stays.Length; station++)
            _breaches.AddRange(StationCheck.Breaches(scenario.Line.Stations[station], _stays[station]).Take(Limits.Breaches - _breaches.Count));
        foreach (Pin pin in scenario.Pins)
            CheckPin(pin);
        if (isComplete)
            CheckClaims(plan, score);
        return new PlanCheck([.. _breaches], isComplete ? score : null);
    }

    private Dictionary<string, PlannedTrain> MatchTrains(Plan plan)
    {
        Dictionary<string, PlannedTrain> matched = new(StringComparer.Ordinal);
        HashSet<string> seen = new(StringComparer.Ordinal);
        foreach (PlannedTrain train in plan.Trains)
        {
            string? fault = !seen.Add(train.Id) ? "is in the plan twice"
                : !scenario.TrainIndexes.TryGetValue(train.Id, out int index) ? "is not in the scenario"
                : train.FaultAgainst(scenario.Trains[index]);
            if (fault is null)
                matched.Add(train.Id, train);
            else
                Report(BreachKind.Trains, [train.Id], null, $"{train.Id} {fault}.");
        }

        foreach (Train train in scenario.Trains.Where(train => !seen.Contains(train.Id)))
            Report(BreachKind.Trains, [train.Id], null, $"{train.Id} is missing from the plan.");
        return matched;
    }

    /// <summary>Checks one train's own times, notes what it occupies, and returns its points.</summary>
    private double Follow(int index, Train train, ImmutableArray<Call> planned)
    {
        Category category = scenario.Categories.First(candidate => candidate.Name == train.Category);
        Instant ready = train.Calls[0].Departure!.Value + train.Delay;
        Instant alone = ready;
        (SectionRun? scoredOn, bool usesSingleTrack) = (null, false);
        for (int call = 0; call + 1 < train.Calls.Length; call++)
        {
            Call booked = train.Calls[call];
            (int from, int to) = (scenario.StationIndexes[booked.Station], scenario.StationIndexes[train.Calls[call + 1].Station]);
            SectionRun run = new(train, category, scenario.Line.Sections[Math.Min(from, to)], from < to ? Direction.Forward : Direction.Backward, call);
            if (scoredOn is null || (!usesSingleTrack && scenario.Line.IsShared(Math.Min(from, to))))
                (scoredOn, usesSingleTrack) = (run, scenario.Line.IsShared(Math.Min(from, to)));
            (Instant departure, Instant arrival) = (planned[call].Departure!.Value, planned[call + 1].Arrival!.Value);
            if (call > 0)
            {
                (ready, alone) = (ReadyAfter(booked, planned[call].Arrival!.Value), ReadyAfter(booked, alone));
                _stays[from].Add(new StationCheck.Stay(train, booked.Stop, planned[call].Arrival!.Value, departure, planned[call].Track));
            }

            Duration needed = train.Calls[call + 1].Arrival!.Value - booked.Departure!.Value + run.Rules.Supplement.GetValueOrDefault(train.Category);
            alone += needed;
            if (departure < ready)
                Report(BreachKind.EarlyDeparture, [train.Id], booked.Station, $"{train.Id} leaves at {departure}, but is ready at {ready}.");
            foreach (Hold hold in train.Holds.Where(hold => hold.Station == booked.Station && departure < hold.Until))
                Report(BreachKind.Dispatcher, [train.Id], booked.Station, $"{train.Id} leaves at {departure}, but is held until {hold.Until}.");
            bool pays = arrival > ready + needed && booked.Stop is not (StopKind.Passenger or StopKind.Service);
            Duration surcharge = pays ? PluginCalls.Surcharge(options.StartSurcharge, run, index) : Duration.Zero;
            if (arrival - departure < needed + surcharge)
            {
                string why = surcharge > Duration.Zero ? $", with its start surcharge of {surcharge}" : "";
                Report(BreachKind.RunningTime, [train.Id], run.Section.Name, $"{train.Id} runs in {arrival - departure}, but needs {needed + surcharge}{why}.");
            }

            Closure[] met = [.. scenario.Line.Closures.Where(closure => closure.IsOn(run.Section) && departure < closure.End && arrival > closure.Start)];
            bool IsClosed(Direction track) => met.Any(closure => run.Section.Tracks == 1 || closure.Track != (track == Direction.Forward ? ClosedTrack.Backward : ClosedTrack.Forward));
            if (IsClosed(Direction.Forward) && IsClosed(Direction.Backward))
                Report(BreachKind.Closure, [train.Id], run.Section.Name, $"{train.Id} runs from {departure} to {arrival}, and no track is open for all of that.");
            _runs[Math.Min(from, to)].Add(new Run(run, departure, arrival, IsClosed(run.Direction)));
        }

        Instant last = planned[^1].Arrival!.Value;
        Duration? tolerance = scoredOn!.Value.Rules.Tolerance.TryGetValue(train.Category, out Duration given) ? given : null;
        TrainDelay delay = new(train, category, last - train.Calls[^1].Arrival!.Value, last - alone, tolerance, usesSingleTrack);
        return options.DelayCost is StandardDelayCost standard ? standard.Points(delay) : Math.Round(CustomCost.Points(options.DelayCost, delay) * 1e4) / 1e4;
    }

    private static Instant ReadyAfter(Call booked, Instant arrival)
    {
        if (booked.Stop is not (StopKind.Passenger or StopKind.Service))
            return arrival;
        Instant ready = arrival + (booked.Departure!.Value - booked.Arrival!.Value);
        return booked.Stop == StopKind.Passenger && ready < booked.Departure ? booked.Departure.Value : ready;
    }

    private void CheckSection(Section section, List<Run> unsorted)
    {
        Run[] runs = [.. unsorted.OrderBy(run => run.Departure).ThenBy(run => run.Arrival)];
        Duration reach = options.IntervalSource is not null ? Limits.Day : new[] { section.Forward.Intervals, section.Backward.Intervals }
            .SelectMany(intervals => new[] { intervals.Crossing, intervals.Following, intervals.Arrival }).Max();
        for (int first = 0; first < runs.Length && !IsFull; first++)
        {
            for (int second = first + 1; second < runs.Length && runs[second].Departure < runs[first].Arrival + reach; second++)
            {
                // Of two trains with the very same times, either may count as the first.
                (Run one, Run other) = (runs[first], runs[second]);
                bool isTie = (one.Departure, one.Arrival) == (other.Departure, other.Arrival);
                if (!ReferenceEquals(one.Way.Train, other.Way.Train) && (!isTie || Faults(other, one).Any()))
                {
                    foreach ((BreachKind kind, string message) in Faults(one, other))
                        Report(kind, [one.Way.Train.Id, other.Way.Train.Id], section.Name, message);
                }
            }
        }
    }

    private IEnumerable<(BreachKind Kind, string Message)> Faults(Run first, Run second)
    {
        Section section = first.Way.Section;
        SectionIntervals needed = options.IntervalSource is { } source ? PluginCalls.Intervals(source, first.Way, second.Way) : second.Way.Rules.Intervals;
        if (first.Way.Direction != second.Way.Direction)
        {
            if ((section.Tracks == 1 || first.IsDiverted || second.IsDiverted) && second.Departure - first.Arrival < needed.Crossing)
                yield return Fault(BreachKind.Crossing, "leaves", second.Departure, "arrives", first.Arrival, needed.Crossing);
            yield break;
        }

        Instant ahead = section.WholeSection ? first.Arrival : first.Departure;
        if (second.Departure - ahead < needed.Following)
            yield return Fault(BreachKind.Following, "leaves", second.Departure, section.WholeSection ? "arrives" : "leaves", ahead, needed.Following);
        if (second.Arrival - first.Arrival < needed.Arrival)
            yield return Fault(BreachKind.Arrival, "arrives", second.Arrival, "arrives", first.Arrival, needed.Arrival);

        (BreachKind, string) Fault(BreachKind kind, string does, Instant time, string firstDoes, Instant firstTime, Duration interval) =>
            (kind, $"{second.Way.Train.Id} {does} at {time}, but {first.Way.Train.Id} {firstDoes} at {firstTime} and the {JsonOutput.NameOf(kind)} "
                + $"interval is {interval}: {interval - (time - firstTime)} too early.");
    }

    private void CheckPin(Pin pin)
    {
        int section = pin.SectionOn(scenario.Line);
        Dictionary<string, Instant> entries = EntriesInto(section);
        string[] order = [.. pin.Order.Where(entries.ContainsKey)];
        foreach ((string first, string second) in order.Zip(order.Skip(1)).Where(pair => entries[pair.First] > entries[pair.Second]))
            Report(BreachKind.Dispatcher, [first, second], scenario.Line.Sections[section].Name, $"{first} is pinned before {second}, but enters after it.");
    }

    private Dictionary<string, Instant> EntriesInto(int section) => _runs[section].DistinctBy(run => run.Way.Train.Id).ToDictionary(run => run.Way.Train.Id, run => run.Departure);

    private void CheckClaims(Plan plan, double score)
    {
        // Files give scores to two decimals.
        double rounding = 0.006 + (score * 1e-12);
        if (!(Math.Abs(plan.Score - score) < rounding))
            Report(BreachKind.Claim, [], null, Invariant($"The plan claims a score of {plan.Score:0.00}, but its times score {score:0.00}."));
        if (plan.LowerBound > plan.Score + (2 * rounding))
            Report(BreachKind.Claim, [], null, Invariant($"The lower bound of {plan.LowerBound:0.00} is above the plan's own score."));
        if (plan.Status == SolveStatus.Optimal && plan.LowerBound < plan.Score - (2 * rounding))
            Report(BreachKind.Claim, [], null, Invariant($"The plan is called optimal, but its lower bound is only {plan.LowerBound:0.00}."));
        if (plan.Order.IsDefaultOrEmpty)
            return;
        Dictionary<string, Instant> entries = EntriesInto(scenario.Line.OrderedSection);
        if (plan.Order.Length != entries.Count || !plan.Order.ToHashSet().SetEquals(entries.Keys))
        {
            Report(BreachKind.Claim, [], null, "The order does not list each train of its section once.");
            return;
        }

        foreach ((string first, string second) in plan.Order.Zip(plan.Order.Skip(1)).Where(pair => entries[pair.First] > entries[pair.Second]))
            Report(BreachKind.Claim, [first, second], null, $"The order has {first} before {second}, but they enter the other way round.");
    }

    private void Report(BreachKind kind, ImmutableArray<string> trains, string? place, string message)
    {
        if (!IsFull)
            _breaches.Add(new Breach(kind, trains, place, message));
    }

    private readonly record struct Run(SectionRun Way, Instant Departure, Instant Arrival, bool IsDiverted);
}
