using Google.OrTools.Sat;

namespace RailOps.Benchmarks;

/// <summary>
/// The peer: the same problem as a CP-SAT model, written from the scenario alone. Times are integer seconds; each pair of runs has
/// one order literal, each run one for being impeded, and each train two for its tolerance. Stations are cumulative resources.
/// </summary>
internal sealed class CpSatModel
{
    private readonly CpModel _model = new();
    private readonly Scenario _scenario;
    private readonly int _horizon;
    private readonly List<Run> _runs = [];
    private readonly Dictionary<string, CumulativeConstraint> _stations = [];

    private CpSatModel(Scenario scenario)
    {
        _scenario = scenario;
        foreach (Station station in scenario.Line.Stations.Where(station => station.Tracks is not null))
            _stations[station.Name] = _model.AddCumulative(station.Tracks!.Value);

        // Enough for all trains to run one after another once the last is ready.
        int longest = scenario.Line.Sections.SelectMany(section => new[] { section.Forward.Intervals, section.Backward.Intervals })
            .Max(intervals => Math.Max(intervals.Crossing.Seconds, Math.Max(intervals.Following.Seconds, intervals.Arrival.Seconds)))
            + scenario.Line.Stations.Max(station => station.Reoccupation.Seconds);
        _horizon = scenario.Trains.Max(train => train.Calls[^1].Arrival!.Value.Seconds + Math.Max(train.Delay.Seconds, 0))
            + scenario.Line.Closures.Select(closure => closure.End.Seconds).DefaultIfEmpty().Max()
            + scenario.Trains.Sum(train => (train.Calls[^1].Arrival!.Value - train.Calls[0].Departure!.Value).Seconds + ((longest + (train.StartSurcharge?.Seconds ?? 0)) * (train.Calls.Length - 1)));
        _model.Minimize(LinearExpr.Sum([.. scenario.Trains.Select(AddTrain)]));
        foreach (IGrouping<Section, Run> runs in _runs.GroupBy(run => run.Section))
            AddPairs(runs.Key, [.. runs]);
    }

    /// <summary>Builds and solves the model on two workers. The score is NaN if there is no plan.</summary>
    public static (bool IsProven, double Score) Solve(Scenario scenario, double seconds)
    {
        CpSatModel problem = new(scenario);
        using CpSolver solver = new() { StringParameters = Invariant($"num_workers:2 max_time_in_seconds:{seconds}") };
        CpSolverStatus status = solver.Solve(problem._model);
        return (status == CpSolverStatus.Optimal, status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? solver.ObjectiveValue * 100 / 171 / 60 : double.NaN);
    }

    private LinearExpr AddTrain(Train train)
    {
        int alone = train.Calls[0].Departure!.Value.Seconds + train.Delay.Seconds;
        IntVar ready = _model.NewConstant(alone);
        List<Run> own = [];
        for (int index = 0; index + 1 < train.Calls.Length; index++)
        {
            (Call call, Call next) = (train.Calls[index], train.Calls[index + 1]);
            Section section = _scenario.Line.Sections.First(s => (s.From, s.To) == (call.Station, next.Station) || (s.To, s.From) == (call.Station, next.Station));
            SectionRules rules = section.From == call.Station ? section.Forward : section.Backward;
            bool stops = call.Stop is StopKind.Passenger or StopKind.Service;
            if (index > 0)
            {
                int dwell = stops ? (call.Departure!.Value - call.Arrival!.Value).Seconds : 0;
                int notBefore = call.Stop == StopKind.Passenger ? call.Departure!.Value.Seconds : 0;
                alone = Math.Max(alone + dwell, notBefore);
                ready = _model.NewIntVar(alone, _horizon, "");
                _model.AddMaxEquality(ready, [own[^1].Arrival + dwell, LinearExpr.Constant(notBefore)]);
            }

            int running = (next.Arrival!.Value - call.Departure!.Value + rules.Supplement.GetValueOrDefault(train.Category)).Seconds;
            Run run = new(section, rules, section.From == call.Station, _model.NewIntVar(alone, _horizon, ""), _model.NewIntVar(alone += running, _horizon, ""));
            _model.Add(run.Departure >= ready);
            _model.Add(run.Arrival >= run.Departure + running);
            if (!stops && train.StartSurcharge is { Seconds: > 0 } surcharge)
            {
                BoolVar impeded = _model.NewBoolVar("");
                _model.Add(run.Arrival <= ready + running).OnlyEnforceIf(impeded.Not());
                _model.Add(run.Arrival >= run.Departure + running + (surcharge.Seconds * impeded));
            }

            if (index > 0 && _stations.TryGetValue(call.Station, out CumulativeConstraint? tracks))
            {
                int clearing = Math.Max(1, _scenario.Line.Stations.First(station => station.Name == call.Station).Reoccupation.Seconds);
                tracks.AddDemand(_model.NewIntervalVar(own[^1].Arrival, _model.NewIntVar(clearing, _horizon, ""), run.Departure + clearing, ""), 1);
            }

            AddClosures(run);
            own.Add(run);
        }

        _runs.AddRange(own);
        return Cost(train, own.Find(run => IsShared(run.Section)) ?? own[0], own[^1].Arrival, alone);
    }

    private IEnumerable<Closure> ClosuresOf(Section section) => _scenario.Line.Closures.Where(closure => closure.From == section.From && closure.To == section.To);

    private bool IsShared(Section section) => section.Tracks == 1 || ClosuresOf(section).Any(closure => closure.Track != ClosedTrack.Both);

    private void AddClosures(Run run)
    {
        (BoolVar? onOwn, BoolVar? onOther) = (null, null);
        foreach (Closure closure in ClosuresOf(run.Section))
        {
            (onOwn, onOther) = (onOwn ?? _model.NewBoolVar(""), onOther ?? _model.NewBoolVar(""));
            (BoolVar before, BoolVar after, BoolVar during) = (_model.NewBoolVar(""), _model.NewBoolVar(""), _model.NewBoolVar(""));
            _model.AddBoolOr([before, after, during]);
            _model.Add(run.Arrival <= closure.Start.Seconds).OnlyEnforceIf(before);
            _model.Add(run.Departure >= closure.End.Seconds).OnlyEnforceIf(after);
            _model.AddBoolOr([onOwn, onOther]);
            bool isOwn = closure.Track == (run.IsForward ? ClosedTrack.Forward : ClosedTrack.Backward);
            _model.AddImplication(during, (isOwn ? onOwn : onOther).Not());
            if (closure.Track == ClosedTrack.Both || run.Section.Tracks == 1)
                _model.Add(during == 0);
            if (isOwn)
                run.Diversions.Add(during);
        }
    }

    private IntVar Cost(Train train, Run scored, IntVar arrival, int alone)
    {
        Category category = _scenario.Categories.First(category => category.Name == train.Category);
        int due = train.Calls[^1].Arrival!.Value.Seconds;
        IntVar cost = _model.NewIntVar(0, 20L * category.Rank * _horizon, "");
        _model.Add(cost >= category.Rank * (arrival - due));
        if (!scored.Rules.Tolerance.TryGetValue(train.Category, out Duration tolerance))
            return cost;
        int origin = category.IsPassenger || !IsShared(scored.Section) ? due : alone;
        for (int multiple = 1; multiple <= 2; multiple++)
        {
            BoolVar beyond = _model.NewBoolVar("");
            _model.Add(arrival < origin + (multiple * tolerance.Seconds)).OnlyEnforceIf(beyond.Not());
            _model.Add(arrival >= origin + (multiple * tolerance.Seconds)).OnlyEnforceIf(beyond);
            _model.Add(cost >= 10 * multiple * category.Rank * (arrival - due)).OnlyEnforceIf(beyond);
        }

        return cost;
    }

    private void AddPairs(Section section, Run[] runs)
    {
        for (int one = 0; one < runs.Length; one++)
        {
            foreach (Run other in runs.Skip(one + 1).Where(other => IsShared(section) || other.IsForward == runs[one].IsForward))
            {
                BoolVar isFirst = _model.NewBoolVar("");
                ILiteral[][] whenShared = section.Tracks == 1 || other.IsForward == runs[one].IsForward ? [[]] : [.. runs[one].Diversions.Concat(other.Diversions).Select(diverted => new ILiteral[] { diverted })];
                foreach (ILiteral[] shared in whenShared)
                {
                    Separate(runs[one], other, [isFirst, .. shared]);
                    Separate(other, runs[one], [isFirst.Not(), .. shared]);
                }
            }
        }
    }

    private void Separate(Run first, Run second, ILiteral[] when)
    {
        SectionIntervals intervals = second.Rules.Intervals;
        if (first.IsForward != second.IsForward)
        {
            _model.Add(second.Departure >= first.Arrival + intervals.Crossing.Seconds).OnlyEnforceIf(when);
            return;
        }

        _model.Add(second.Departure >= (first.Section.WholeSection ? first.Arrival : first.Departure) + intervals.Following.Seconds).OnlyEnforceIf(when);
        _model.Add(second.Arrival >= first.Arrival + intervals.Arrival.Seconds).OnlyEnforceIf(when);
    }

    private sealed record Run(Section Section, SectionRules Rules, bool IsForward, IntVar Departure, IntVar Arrival)
    {
        /// <summary>For each closure of its own track, whether it runs during that.</summary>
        public List<BoolVar> Diversions { get; } = [];
    }
}
