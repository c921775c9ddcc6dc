using System.Runtime.InteropServices;

namespace RailOps.Sequencing;

/// <summary>Turns a schedule into planned trains: their calls, the parts of each delay, and whom each train waits for.</summary>
internal static class Explainer
{
    public static ImmutableArray<string> Order(LineModel model, Schedule schedule)
    {
        string[] ids = new string[model.LegCount];
        for (int position = 0; position < ids.Length; position++)
            ids[position] = model.Scenario.Trains[model.Legs[schedule.Sequence[position]].Train].Id;
        return ImmutableCollectionsMarshal.AsImmutableArray(ids);
    }

    public static ImmutableArray<PlannedTrain> Trains(LineModel model, Schedule schedule)
    {
        PlannedTrain[] trains = new PlannedTrain[model.TrainCount];
        for (int position = 0; position < model.LegCount; position++)
            trains[model.Legs[schedule.Sequence[position]].Train] = Train(model, schedule, position);
        return ImmutableCollectionsMarshal.AsImmutableArray(trains);
    }

    private static PlannedTrain Train(LineModel model, Schedule schedule, int position)
    {
        int index = schedule.Sequence[position];
        ref Leg leg = ref model.Legs[index];
        Itinerary itinerary = model.Scenario.Itineraries[leg.Train];
        Train train = itinerary.Train;
        (int departure, int arrival) = (schedule.Departures[index], schedule.Arrivals[index]);
        int held = departure - leg.ReadyAlone;
        int surcharge = arrival > leg.ReadyAlone + leg.Run ? leg.Surcharge : 0;
        int slowed = arrival - departure - leg.Run - surcharge;
        Span<Wait> waits = [default, default];
        int count = 0;
        if (held > 0)
            waits[count++] = Cause(model, schedule, position, train.Calls[0].Station, held, departure, isArrival: false);
        if (slowed > 0 || (held == 0 && surcharge > 0))
            waits[count++] = Cause(model, schedule, position, train.Calls[1].Station, slowed, slowed > 0 ? arrival : arrival - surcharge + 1, isArrival: true);
        ref CostCurve cost = ref model.Costs[leg.Train];
        return new PlannedTrain(train.Id, [train.Calls[0] with { Departure = new Instant(departure) }, train.Calls[1] with { Arrival = new Instant(arrival) }])
        {
            Category = train.Category,
            Delay = new Duration(arrival - cost.Due),
            Parts = new DelayParts(train.Delay, itinerary.Legs[0].Supplement, new(held), new(slowed), new(surcharge), default),
            Factor = cost.IsStandard ? cost.Factor(arrival) : null,
            Points = model.Points(cost.At(arrival)),
            Waits = ImmutableArray.Create(waits[..count]),
        };
    }

    /// <summary>The nearest earlier train that keeps this one from leaving, or arriving, before the planned time.</summary>
    private static Wait Cause(LineModel model, Schedule schedule, int position, string station, int lost, int planned, bool isArrival)
    {
        ref Leg leg = ref model.Legs[schedule.Sequence[position]];
        (int Limit, int Leg, int Interval) binding = (int.MinValue, 0, 0);
        for (int earlier = position - 1; earlier >= 0 && binding.Limit < planned; earlier--)
        {
            int other = schedule.Sequence[earlier];
            Gap gap = model.Intervals[leg.Section][model.Legs[other].Type, leg.Type];
            int limit = isArrival ? schedule.Arrivals[other] + gap.ArrivalToArrival : gap.EarliestDeparture(schedule.Departures[other], schedule.Arrivals[other]);
            if (limit > binding.Limit)
                binding = (limit, other, isArrival ? gap.ArrivalToArrival : Math.Max(gap.DepartureToDeparture, gap.ArrivalToDeparture));
        }

        WaitReason reason = isArrival ? WaitReason.Arrival : model.Legs[binding.Leg].Direction == leg.Direction ? WaitReason.Following : WaitReason.Crossing;
        return new Wait(station, new Duration(lost), reason, model.Scenario.Trains[model.Legs[binding.Leg].Train].Id, new Duration(binding.Interval));
    }
}
