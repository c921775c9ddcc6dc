namespace RailOps.Sequencing;

/// <summary>Checks a solution against DISPLIB's five rules and its stated cost.</summary>
internal static class SolutionChecker
{
    private const int MostBreaches = 1000;

    public static ImmutableArray<string> Breaches(DispatchProblem problem, DispatchSolution solution)
    {
        string[] strangers = [.. solution.Events.Index()
            .Where(entry => (uint)entry.Item.Train >= problem.Trains.Length || (uint)entry.Item.Operation >= problem.Trains[entry.Item.Train].Length)
            .Select(entry => Invariant($"events[{entry.Index}]: the problem has no such train or operation."))];
        return [.. (strangers.Length > 0 ? strangers : OfRoutes(problem, solution).Concat(OfResources(problem, solution))).Take(MostBreaches)];
    }

    private static IEnumerable<string> OfRoutes(DispatchProblem problem, DispatchSolution solution)
    {
        DispatchEvent?[] latest = new DispatchEvent?[problem.Trains.Length];
        ILookup<(int, int), OperationCost> costs = problem.Costs.ToLookup(cost => (cost.Train, cost.Operation));
        Int128 total = 0;
        foreach ((int index, DispatchEvent item) in solution.Events.Index())
        {
            Operation operation = problem.Trains[item.Train][item.Operation];
            Operation? before = latest[item.Train] is { } previous ? problem.Trains[item.Train][previous.Operation] : null;
            string? fault = index > 0 && item.Time < solution.Events[index - 1].Time ? "is earlier than the event before it"
                : item.Time < operation.EarliestStart || item.Time > operation.LatestStart ? "is outside its bounds"
                : !(before?.Successors.Contains(item.Operation) ?? item.Operation == 0) ? "is not the train's next step"
                : item.Time - latest[item.Train]?.Time < before?.MinDuration ? "cuts the train's previous operation short"
                : null;
            if (fault is not null)
                yield return Invariant($"events[{index}]: operation {item.Operation} of train {item.Train} at {item.Time} {fault}.");
            latest[item.Train] = item;
            foreach (OperationCost cost in costs[(item.Train, item.Operation)].Where(cost => item.Time >= cost.Threshold))
                total += ((Int128)cost.PerUnit * (item.Time - cost.Threshold)) + cost.Step;
        }

        foreach (int train in Enumerable.Range(0, latest.Length).Where(train => latest[train]?.Operation != problem.Trains[train].Length - 1))
            yield return Invariant($"Train {train} does not reach its exit.");
        if (total != solution.Cost)
            yield return Invariant($"The solution claims a cost of {solution.Cost}, but costs {total}.");
    }

    private static IEnumerable<string> OfResources(DispatchProblem problem, DispatchSolution solution) => ResourceSpan.Conflicts(problem, solution.Events)
        .Select(conflict => Invariant($"At {conflict.Time}, {Who(conflict.Second)} needs {conflict.Resource}, which {Who(conflict.First)} has not released."));

    private static string Who(DispatchEvent? owner) => owner is { } item ? Invariant($"train {item.Train}") : "a closure";
}
