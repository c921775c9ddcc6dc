namespace RailOps.Sequencing;

/// <summary>The three strategies on a whole line.</summary>
internal static class LineStrategies
{
    public static void FirstCome(SequencingTask task, LineProblem line)
    {
        LineSearch search = task.LineSearch();
        if (search.Offer(Dive.Policy.FirstCome, UnderWay(line)) is null)
            search.Solve(anyWillDo: true);
    }

    public static void Rolling(SequencingTask task, LineProblem line)
    {
        line.CountsTracks = false;
        LineSearch search = task.LineSearch();
        if (OfferLinks(task, line, search, Dive.Policy.FirstCome) is null)
            search.Solve(anyWillDo: true);
    }

    /// <summary>Starts from the previous plan if there is one, else from the other strategies' plans, so that it is never worse than those.</summary>
    public static void Exact(SequencingTask task, LineProblem line)
    {
        line.StartsLate = true;
        LineSearch search = task.LineSearch();
        if (line.Commitments?.GuideFor(line) is not { } previous || search.Offer(Dive.Policy.Cheapest, previous) is null)
        {
            search.Offer(Dive.Policy.FirstCome, UnderWay(line));
            OfferLinks(task, line, search, Dive.Policy.FirstCome);
            OfferLinks(task, line, search, Dive.Policy.Cheapest);
        }

        search.Solve();
    }

    private static long? OfferLinks(SequencingTask task, LineProblem line, LineSearch search, Dive.Policy policy)
    {
        if (line.Best is not null && task.Budget.IsOverdue)
            return null;
        long[] times = LinkByLink.Times(line, task.Rolling, task.Options.RollingWindow, task.Budget);
        ConflictScanner scanner = new(line);
        ConflictList conflicts = new();
        scanner.Focus(Enumerable.Range(0, line.Model.TrainCount));
        scanner.ScanAll(times, conflicts);
        if (conflicts.Count > 0 || policy != Dive.Policy.FirstCome || line.Commitments is not null || !RunsInOrder(line, times))
            return search.Offer(policy, new Guide(times, new int[line.Model.TrainCount]));
        line.Offer(times);
        return line.BestCost;
    }

    private static bool RunsInOrder(LineProblem line, long[] times) => Enumerable.Range(0, line.Model.LegCount).All(leg =>
        leg == line.Model.FirstLeg(line.TrainOf(leg)) || times[LineProblem.Departure(leg)] >= times[LineProblem.Arrival(leg - 1)] + line.Model.Legs[leg].Dwell);

    /// <summary>Trains under way keep their previous orders among themselves.</summary>
    private static Guide? UnderWay(LineProblem line) => line.Commitments is not { } commitments ? null : commitments.GuideFor(line) with
    {
        Parts = [.. line.Model.Scenario.Trains.Select(train => commitments.FixedRun(train.Id, 0) is null ? -1 : 0)],
    };
}
