using static RailOps.Sequencing.LineProblem;

namespace RailOps.Sequencing;

/// <summary>The problem of one single-track section, with the rest of the line empty. The search for one track solves it.</summary>
internal sealed class SectionRelaxation(LineProblem problem, SearchBudget budget)
{
    private readonly TrackProblem _track = new();
    private readonly RollingSearch _rolling = new();

    /// <summary>A true lower bound for the trains. A train may have slowed down earlier, so it pays no surcharge unless it starts here.</summary>
    public long LowerBound(int[] trains, int section, long steps)
    {
        long elsewhere = Solve(trains, section, steps, isBound: true);
        return elsewhere + _track.LowerBound;
    }

    /// <summary>A good order for the section, as pairs of legs.</summary>
    public IEnumerable<(int Ahead, int Behind)> Order(int[] trains, int section, long steps)
    {
        Solve(trains, section, steps, isBound: false);
        int[] legs = [.. _track.BestOrder.ToArray().Select(job => _track.Jobs[job].Leg)];
        return legs.Zip(legs.Skip(1));
    }

    private long Solve(int[] trains, int section, long steps, bool isBound)
    {
        LineModel model = problem.Model;
        long elsewhere = 0;
        _track.Clear();
        foreach (int train in trains)
        {
            int leg = model.FirstLeg(train) + model.Scenario.Itineraries[train].LegIn(section);
            if (leg < model.FirstLeg(train) || problem.IsFixed[leg])
            {
                elsewhere += problem.Cost([train], problem.Alone);
                continue;
            }

            int rest = model.Legs[(leg + 1)..(model.LastLeg(train) + 1)].Sum(later => later.Dwell + later.Run);
            Job job = Job.Of(model, leg, (int)problem.Alone[Departure(leg)], model.Costs[train].Before(rest));
            bool isFirst = leg == model.FirstLeg(train);
            _track.Add(isFirst && job.Ready > model.Legs[leg].NotBefore ? job with { Run = job.ImpededRun } : isBound && !isFirst ? job with { ImpededRun = job.Run } : job);
        }

        _track.Seal(model.Intervals[section]);
        SearchBudget share = budget.Share(steps);
        TrackSearch.Solve([_track], _rolling, RollingSearch.PublishedWindow, share, null);
        budget.Spend(share.Work);
        return elsewhere;
    }
}
