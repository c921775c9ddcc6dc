namespace RailOps.Sequencing;

/// <summary>Improves a group's plan piece by piece: a few trains are free, those around them keep their orders, and the rest their times.</summary>
internal sealed class Neighbourhoods(LineProblem problem, ConflictSearch search, SearchBudget budget, int seed)
{
    private const int MostMoving = 20;
    private const int Room = 1800;

    private readonly Random _random = new(seed);
    private readonly int[] _parts = new int[problem.Model.TrainCount];
    private readonly long[] _found = new long[problem.Alone.Length];
    private readonly int _reach = problem.Model.Intervals.Take(problem.Closures.Length).Select(table => table.Longest)
        .Concat(problem.Model.Scenario.Line.Stations.Select(station => station.Reoccupation.Seconds)).Max() + 1;

    public void Improve(TrainGroup group, long[] times, long steps)
    {
        for (long end = budget.Work + steps; budget.Work < end && !group.IsProven && !budget.Spend(4L * group.Trains.Length);)
        {
            int centre = group.Trains[_random.Next(group.Trains.Length)];
            int[] nearest = [.. group.Trains.OrderBy(train => Distance(centre, train, times))];
            int[] moving = nearest[..Math.Min(nearest.Length, MostMoving)];
            int[] free = [.. moving.Index().OrderBy(entry => entry.Index * (0.2 + _random.NextDouble())).Take(_random.Next(2, 7)).Select(entry => entry.Item)];
            TimeNetwork.Mark mark = problem.Network.Now;
            int[] trains = [.. moving, .. FixOthers(moving, nearest[moving.Length..], times)];
            foreach (int train in free)
                _parts[train] = -1;

            // An equally good plan is taken too, which lets the search drift.
            long before = problem.Cost(trains, times);
            search.Run(trains, new Guide(times, _parts), before + 1, 0, 40_000, _found);
            problem.Network.Undo(mark);
            foreach (int train in free)
                _parts[train] = 0;
            if (search.BestCost > before)
                continue;
            problem.Copy(moving, _found, times);
            group.Cost -= before - search.BestCost;
        }
    }

    /// <summary>How far apart two trains run, or would run alone.</summary>
    private long Distance(int one, int other, long[] times)
    {
        long Middle(int train, long[] of) => problem.Start(train, of) + problem.End(train, of);
        return Math.Min(
            Math.Abs(Middle(one, times) - Middle(other, times)),
            Math.Min(Math.Abs(Middle(one, problem.Alone) - Middle(other, times)), Math.Abs(Middle(one, times) - Middle(other, problem.Alone))));
    }

    /// <summary>Keeps the moving trains within a window, and fixes the others that they can meet there or are pinned to.</summary>
    private List<int> FixOthers(int[] moving, int[] others, long[] times)
    {
        if (others.Length == 0)
            return [];
        (LineModel model, TimeNetwork network) = (problem.Model, problem.Network);
        (long from, long until) = (moving.Min(train => problem.Start(train, problem.Alone)), moving.Max(train => problem.End(train, times)) + Room);
        HashSet<int> pinned = [.. problem.Pins.Pairs.Where(pair => moving.Contains(problem.TrainOf(pair.Ahead)) || moving.Contains(problem.TrainOf(pair.Behind)))
            .SelectMany(pair => new[] { problem.TrainOf(pair.Ahead), problem.TrainOf(pair.Behind) })];
        foreach (int train in moving)
            network.Link(LineProblem.Arrival(model.LastLeg(train)), network.Origin, -until);

        // The choice of listed tracks can reach along a chain of stays, far beyond the window.
        bool needsAll = model.Scenario.Line.Stations.Any(station => !station.TrackList.IsEmpty);
        List<int> met = [.. others.Where(train => needsAll || pinned.Contains(train) || (problem.Start(train, times) < until + _reach && problem.End(train, times) + _reach > from))];
        foreach (int train in met)
        {
            for (int index = LineProblem.Departure(model.FirstLeg(train)); index <= LineProblem.Arrival(model.LastLeg(train)); index++)
                network.Fix(index, times[index]);
        }

        return met;
    }
}
