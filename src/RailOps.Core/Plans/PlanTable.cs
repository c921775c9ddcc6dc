namespace RailOps;

/// <summary>Puts a plan into words: a row for each train in running order, then the verdict.</summary>
internal static class PlanTable
{
    public static ResultTable Of(Plan plan)
    {
        IEnumerable<PlannedTrain> trains = plan.Trains.Where(train => !train.Calls.IsEmpty).OrderBy(train => train.Calls[0].Departure);
        return new ResultTable(["Train", "Cat.", "From", "Departs", "Arrives", "Delay", "Points", "Why (minutes)"], trains.Select(Row))
        {
            Notes =
            [
                .. plan.Breaches.Select(breach => $"Breach in {breach.Place}: {breach.Message}"),
                .. plan.Source is Scenario scenario ? Blockades(scenario.Line) : [],
                .. plan.LeftOut.Select(id => $"{id} has no consent to run, and is left out."),
                Verdict(plan),
                .. plan.Best is { } best ? [Comparison(best)] : Array.Empty<string>(),
            ],
        };
    }

    public static ResultTable Timetable(Plan plan, Scenario scenario) => new(
        ["Train", "Category", "Station", "Track", "Booked arrival", "Booked departure", "Arrival", "Departure", "Deviation"],
        plan.Trains.SelectMany((train, position) => scenario.Trains[train.IndexIn(scenario, position)].Calls.Zip(train.Calls, (booked, planned) => ImmutableArray.Create<object?>(
            train.Id, train.Category, planned.Station, planned.Track, booked.Arrival, booked.Departure, planned.Arrival, planned.Departure,
            planned.Departure - booked.Departure ?? planned.Arrival - booked.Arrival))));

    public static string Verdict(Plan plan)
    {
        string proof = plan.Status == SolveStatus.Optimal ? "proven optimal"
            : plan.Status == SolveStatus.Infeasible ? "not feasible"
            : Invariant($"feasible; no plan scores less than {plan.LowerBound:0.00}");
        return Invariant($"{UserText.Count(plan.Trains.Length, "train")}, score {plan.Score:0.00}, {proof}.");
    }

    public static string Explain(PlannedTrain train)
    {
        DelayParts parts = train.Parts;
        string?[] reasons =
        [
            Part(parts.Initial, "came late", "came early"),
            .. train.Waits.Select(wait => Describe(wait, isPlaceObvious: train.Calls.Length == 2)),
            Part(parts.StartSurcharge, "start"),
            Part(parts.Supplement, "slow order"),
            Part(parts.Stops, "awaits its time", "dropped stop"),
            train.Factor > 1 ? Invariant($"points ×{train.Factor}") : null,
        ];
        return string.Join(", ", reasons.OfType<string>());
    }

    private static IEnumerable<string> Blockades(Line line) =>
        from closure in line.Closures
        let section = line.Sections[line.SectionBetween(closure.From, closure.To)]
        where closure.Blocks(section)
        select $"No train runs in {section.Name} from {closure.Start} to {closure.End}"
            + (closure.Track == ClosedTrack.Both ? "." : ", as it has only one track. To close one of two, give the section \"tracks\": 2.");

    private static ImmutableArray<object?> Row(PlannedTrain train) =>
        [train.Id, train.Category, train.Calls[0].Station, train.Calls[0].Departure, train.Calls[^1].Arrival, train.Delay, train.Points, Explain(train)];

    private static string Comparison(OrderComparison best)
    {
        string which = best.Status == SolveStatus.Optimal ? "the best one" : "the best one found";
        return best.Excess == 0
            ? $"This order is as good as {which}."
            : Invariant($"This order costs {best.Excess:0.00} more than {which}, which scores {best.Score:0.00}: {string.Join(", ", best.Order)}.");
    }

    private static string? Part(Duration part, string ifPositive, string? ifNegative = null) =>
        part == Duration.Zero ? null : Invariant($"{(part > Duration.Zero ? ifPositive : ifNegative)} {Math.Abs(part.Minutes):0.##}");

    private static string Describe(Wait wait, bool isPlaceObvious)
    {
        string lost = wait.Duration == Duration.Zero ? "impeded" : Invariant($"{(wait.IsSlowed ? "slowed" : "held")} {wait.Duration.Minutes:0.##}");
        string place = isPlaceObvious ? "" : $" {(wait.IsSlowed ? "before" : "at")} {wait.Station}";
        return lost + place + wait.Reason switch
        {
            WaitReason.StationTrack => $" for the track of {wait.Train}",
            WaitReason.RunThrough => wait.Train is null ? " to run through" : $" to run through after {wait.Train}",
            WaitReason.Closure => " for a closure",
            WaitReason.Dispatcher => wait.Train is null ? " by the dispatcher" : $" for {wait.Train} (pinned)",
            WaitReason.Fixed => " (already fixed)",
            _ => Invariant($" {(wait.IsSlowed ? "behind" : "for")} {wait.Train} ({JsonOutput.NameOf(wait.Reason)} {wait.Interval.Minutes:0.##})"),
        };
    }
}
