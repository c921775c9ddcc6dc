using System.Runtime.InteropServices;

namespace RailOps.Sequencing;

/// <summary>Turns a schedule into planned trains: their calls, the parts of each delay, and what each train waits for.</summary>
internal sealed class Explainer(LineModel model, Schedule schedule)
{
    private readonly List<Wait> _waits = [];
    private LineProblem? _line;

    public ImmutableArray<string> Order()
    {
        int section = model.Scenario.Line.OrderedSection;
        if (!model.Scenario.IsOneSection)
            return OrderIn(section);
        string[] ids = new string[model.LegCount];
        for (int position = 0; position < ids.Length; position++)
            ids[position] = model.IdOf(model.Legs[schedule.Sequence[position]].Train);
        return ImmutableCollectionsMarshal.AsImmutableArray(ids);
    }

    public ImmutableArray<PlannedTrain> Trains(LineProblem? line)
    {
        _line = line;
        for (int position = 0; position < model.LegCount; position++)
            schedule.Positions[schedule.Sequence[position]] = position;
        PlannedTrain[] trains = new PlannedTrain[model.TrainCount];
        for (int train = 0; train < trains.Length; train++)
            trains[train] = Train(train);
        return ImmutableCollectionsMarshal.AsImmutableArray(trains);
    }

    private ImmutableArray<string> OrderIn(int section) =>
        [.. schedule.Sequence.Take(model.LegCount).Where(leg => model.Legs[leg].Section == section).Select(leg => model.IdOf(model.Legs[leg].Train)).Distinct()];

    private PlannedTrain Train(int index)
    {
        Itinerary itinerary = model.Scenario.Itineraries[index];
        Train train = itinerary.Train;
        Call[] calls = new Call[train.Calls.Length];
        train.Calls.CopyTo(calls);
        (int supplement, int held, int slowed, int surcharges, int stops, int arrival) = (0, 0, 0, 0, 0, 0);
        _waits.Clear();
        for (int call = 0, at = model.FirstLeg(index); call < itinerary.Legs.Length; call++, at++)
        {
            ref Leg leg = ref model.Legs[at];
            (int ready, int departure) = (leg.ReadyAfter(arrival), schedule.Departures[at]);
            if (call > 0)
                stops += ready - arrival - (train.Calls[call].Departure!.Value - train.Calls[call].Arrival!.Value).Seconds;
            arrival = schedule.Arrivals[at];
            int surcharge = arrival > ready + leg.Run ? leg.Surcharge : 0;
            int slower = arrival - departure - leg.Run - surcharge;
            if (departure > ready)
                _waits.Add(WhyHeld(at, departure) with { Station = calls[call].Station, Duration = new Duration(departure - ready) });
            if (slower > 0 || (departure == ready && surcharge > 0))
                _waits.Add(WhySlowed(at, slower > 0 ? arrival : arrival - surcharge + 1) with { Station = calls[call + 1].Station, Duration = new Duration(slower), IsSlowed = true });
            (supplement, held, slowed, surcharges) = (supplement + itinerary.Legs[call].Supplement.Seconds, held + departure - ready, slowed + slower, surcharges + surcharge);
            calls[call] = calls[call] with { Departure = new Instant(departure) };
            calls[call + 1] = calls[call + 1] with { Arrival = new Instant(arrival), Track = schedule.Tracks?[at] };
        }

        ref CostCurve cost = ref model.Costs[index];
        return new PlannedTrain(train.Id, ImmutableCollectionsMarshal.AsImmutableArray(calls))
        {
            Category = train.Category,
            Delay = new Duration(arrival - cost.Due),
            Parts = new DelayParts(train.Delay, new(supplement), new(held), new(slowed), new(surcharges), new(stops)),
            Factor = cost.IsStandard ? cost.Factor(arrival) : null,
            Points = model.Points(cost.At(arrival)),
            Waits = ImmutableArray.Create(CollectionsMarshal.AsSpan(_waits)),
        };
    }

    private Wait WhyHeld(int leg, int departure) => Interval(leg, departure, isArrival: false) ?? OtherHold(leg, departure);

    private Wait OtherHold(int leg, int departure)
    {
        if (Array.Exists(_line!.Closures[model.Legs[leg].Section], closure => closure.End.Seconds == departure))
            return Because(WaitReason.Closure);
        if (model.Scenario.Trains[model.Legs[leg].Train].Holds.Any(hold => hold.Until.Seconds == departure))
            return Because(WaitReason.Dispatcher);
        int pinned = _line.Pins.Of(leg)?.Select(pair => pair.Ahead).FirstOrDefault(ahead => schedule.Departures[ahead] == departure, -1) ?? -1;
        return pinned >= 0 ? Because(WaitReason.Dispatcher, pinned)
            : departure == _line.Commitments?.Now.Seconds ? Because(WaitReason.Fixed)
            : WhySlowed(leg, schedule.Arrivals[leg]);
    }

    /// <summary>What keeps a leg from arriving before <paramref name="time"/>.</summary>
    private Wait WhySlowed(int leg, int time) => Interval(leg, time, isArrival: true) ?? OtherSlowing(leg, time);

    private Wait OtherSlowing(int leg, int time)
    {
        if (leg == model.LastLeg(model.Legs[leg].Train))
            return Because(WaitReason.Fixed);
        Station station = model.Scenario.Line.Stations[model.EndOf(leg)];
        int clearing = Math.Max(1, station.Reoccupation.Seconds);
        int leaver = station.Tracks is null ? -1 : Leaver(model.EndOf(leg), time - clearing, schedule.Arrivals[leg] - clearing, model.Legs[leg].Train);
        if (leaver >= 0)
            return Because(WaitReason.StationTrack, leaver, clearing);
        Wait next = Interval(leg + 1, schedule.Departures[leg + 1], isArrival: false) ?? WhySlowed(leg + 1, schedule.Arrivals[leg + 1]);
        return next.Reason == WaitReason.Fixed && _line!.Commitments is not null ? next : next with { Reason = WaitReason.RunThrough };
    }

    /// <summary>Another train's leg that leaves a stay at a station between two times, or -1.</summary>
    private int Leaver(int station, int from, int until, int except)
    {
        for (int section = station - 1; section <= station; section++)
        {
            (int low, int high) = (0, model.LegCount);
            while (low < high)
            {
                int middle = (low + high) / 2;
                bool isBefore = (model.Legs[schedule.Sequence[middle]].Section, schedule.Departures[schedule.Sequence[middle]]).CompareTo((section, from)) < 0;
                (low, high) = isBefore ? (middle + 1, high) : (low, middle);
            }

            for (; low < model.LegCount && schedule.Sequence[low] is int leg && model.Legs[leg].Section == section && schedule.Departures[leg] <= until; low++)
            {
                if (model.StartOf(leg) == station && model.Legs[leg].Train != except && leg != model.FirstLeg(model.Legs[leg].Train))
                    return leg;
            }
        }

        return -1;
    }

    /// <summary>The nearest earlier train in the section whose interval keeps this one from leaving, or arriving, before a time.</summary>
    private Wait? Interval(int index, int time, bool isArrival)
    {
        ref Leg leg = ref model.Legs[index];
        int planned = (isArrival ? schedule.Arrivals : schedule.Departures)[index];
        for (int position = schedule.Positions[index] - 1; position >= 0; position--)
        {
            int other = schedule.Sequence[position];
            if (model.Legs[other].Section != leg.Section || (_line is not null && schedule.Arrivals[other] + Limits.Day.Seconds < time))
                break;
            Gap gap = model.Intervals[leg.Section][model.Legs[other].Type, leg.Type];
            int limit = isArrival ? schedule.Arrivals[other] + gap.ArrivalToArrival : gap.EarliestDeparture(schedule.Departures[other], schedule.Arrivals[other]);
            if (limit < time || limit > planned || model.Legs[other].Train == leg.Train)
                continue;
            return isArrival
                ? Because(WaitReason.Arrival, other, gap.ArrivalToArrival)
                : Because(model.Legs[other].Direction == leg.Direction ? WaitReason.Following : WaitReason.Crossing, other, Math.Max(gap.DepartureToDeparture, gap.ArrivalToDeparture));
        }

        return null;
    }

    private Wait Because(WaitReason reason, int leg = -1, int interval = 0) => new("", default, reason, leg < 0 ? null : model.IdOf(model.Legs[leg].Train), new Duration(interval));
}
