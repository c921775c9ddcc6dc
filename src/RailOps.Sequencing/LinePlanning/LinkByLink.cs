using static RailOps.Sequencing.LineProblem;

namespace RailOps.Sequencing;

/// <summary>
/// The published method over several sections: each link is ordered alone by the rolling search, with its own tolerances. A link is a
/// single-track section, or one direction of a double one. Approaches come before the closure, and exits after it.
/// </summary>
internal static class LinkByLink
{
    /// <summary>The links' times. With several single-track sections they depend on each other, and may not agree.</summary>
    public static long[] Times(LineProblem problem, RollingSearch rolling, int window, SearchBudget budget)
    {
        LineModel model = problem.Model;
        ImmutableArray<Section> sections = model.Scenario.Line.Sections;
        int closure = model.Scenario.Line.OrderedSection;
        List<int>[] links = [.. Enumerable.Range(0, model.LegCount)
            .GroupBy(leg => (model.Legs[leg].Section, Way: sections[model.Legs[leg].Section].Tracks == 1 ? (Direction?)null : model.Legs[leg].Direction))
            .OrderBy(link => link.Key.Way is null ? Math.Abs(link.Key.Section - closure) : (link.Key.Section - closure) * (link.Key.Way == Direction.Forward ? 1 : -1))
            .Select(link => link.ToList())];
        long[] times = [.. problem.Alone];
        TrackProblem track = new();
        Schedule schedule = new();
        schedule.Reserve(model.LegCount);
        for (int sweep = 0; sweep < (sections.Count(section => section.Tracks == 1) > 1 ? 3 : 1); sweep++)
        {
            foreach (List<int> link in links)
            {
                track.Clear();
                link.ForEach(leg => track.Add(JobOf(problem, leg, times)));
                track.Seal(model.Intervals[model.Legs[link[0]].Section]);
                rolling.Solve(track, window, budget);
                track.WriteBest(schedule, schedule.Sequence);
                link.ForEach(leg => (times[Departure(leg)], times[Arrival(leg)]) = (schedule.Departures[leg], schedule.Arrivals[leg]));
            }
        }

        return times;
    }

    private static Job JobOf(LineProblem problem, int leg, long[] times)
    {
        LineModel model = problem.Model;
        SectionRun run = model.RunOf(leg);
        Itinerary itinerary = model.Scenario.Itineraries[problem.TrainOf(leg)];
        int ready = (int)Math.Max(problem.Alone[Departure(leg)], run.CallIndex == 0 ? 0 : model.Legs[leg].ReadyAfter((int)times[Arrival(leg - 1)]));
        int due = run.Train.Calls[run.CallIndex + 1].Arrival!.Value.Seconds;
        CostCurve cost = new(model.DelayCost, itinerary, due, ready + model.Legs[leg].Run, itinerary.ToleranceOn(run.CallIndex, model.Scenario.Line), run.Section.Tracks == 1);
        return Job.Of(model, leg, ready, cost);
    }
}
