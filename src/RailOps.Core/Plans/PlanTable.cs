namespace RailOps;

/// <summary>Puts a plan into words: a row for each train in running order, then the verdict.</summary>
internal static class PlanTable
{
    public static ResultTable Of(Plan plan)
    {
        IEnumerable<PlannedTrain> trains = plan.Trains.Where(train => !train.Calls.IsEmpty).OrderBy(train => train.Calls[0].Departure);
        return new ResultTable(["Train", "Cat.", "From", "Departs", "Arrives", "Delay", "Points", "Why (minutes)"], trains.Select(Row))
        {
            Notes = plan.Best is { } best ? [Verdict(plan), Comparison(best)] : [Verdict(plan)],
        };
    }

    public static string Verdict(Plan plan)
    {
        string proof = plan.Status == SolveStatus.Optimal
            ? "proven optimal"
            : Invariant($"feasible; no plan scores less than {plan.LowerBound:0.00}");
        return Invariant($"{plan.Trains.Length} {(plan.Trains.Length == 1 ? "train" : "trains")}, score {plan.Score:0.00}, {proof}.");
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
        string lost = Invariant($"{wait.Duration.Minutes:0.##}");
        string rule = Invariant($"({JsonOutput.NameOf(wait.Reason)} {wait.Interval.Minutes:0.##})");
        return wait.Reason == WaitReason.Arrival
            ? $"slowed {lost}{(isPlaceObvious ? "" : $" before {wait.Station}")} behind {wait.Train} {rule}"
            : $"held {lost}{(isPlaceObvious ? "" : $" at {wait.Station}")} for {wait.Train} {rule}";
    }
}
