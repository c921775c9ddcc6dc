namespace RailOps.Sequencing;

/// <summary>Turns a line's best times into a schedule, with station tracks where they are listed.</summary>
internal static class LineSchedule
{
    public static void Write(LineProblem line, Schedule schedule)
    {
        (LineModel model, long[] times) = (line.Model, line.Best!);
        int[] legs = [.. Enumerable.Range(0, model.LegCount)];
        foreach (int leg in legs)
            (schedule.Departures[leg], schedule.Arrivals[leg]) = ((int)times[LineProblem.Departure(leg)], (int)times[LineProblem.Arrival(leg)]);
        Sort();
        if (line.StartsLate)
        {
            for (int position = legs.Length - 1; position >= 0; position--)
                StartLate(line, schedule, position);
            Sort();
        }

        if (model.Scenario.Line.Stations.All(station => station.TrackList.IsEmpty))
            return;
        StationScanner stations = new(line);
        stations.Focus(legs);
        schedule.Tracks = stations.AssignTracks(times);

        void Sort() => legs.OrderBy(leg => (model.Legs[leg].Section, schedule.Departures[leg], schedule.Arrivals[leg])).ToArray().CopyTo(schedule.Sequence, 0);
    }

    /// <summary>Moves a first departure as late as its arrival and the trains behind allow. It costs nothing, and keeps the section free for longer.</summary>
    private static void StartLate(LineProblem line, Schedule schedule, int position)
    {
        LineModel model = line.Model;
        int index = schedule.Sequence[position];
        ref Leg leg = ref model.Legs[index];
        int latest = schedule.Arrivals[index] - leg.Run - leg.Surcharge;
        if (index != model.FirstLeg(leg.Train) || latest <= schedule.Departures[index] || line.IsFixed[index])
            return;
        IntervalTable intervals = model.Intervals[leg.Section];
        bool keepsOrder = model.Scenario.Line.IsShared(leg.Section) || leg.Section == model.Scenario.Line.OrderedSection;
        foreach (int behind in schedule.Sequence.AsSpan((position + 1)..model.LegCount))
        {
            if (model.Legs[behind].Section != leg.Section || line.Best![LineProblem.Departure(behind)] > latest + intervals.Longest + 1)
                break;
            if (keepsOrder || model.Legs[behind].Direction == leg.Direction)
                latest = Math.Min(latest, schedule.Departures[behind] - Math.Max(1, intervals[leg.Type, model.Legs[behind].Type].DepartureToDeparture));
        }

        foreach ((int _, int behind) in line.Pins.Of(index)?.Where(pair => pair.Ahead == index) ?? [])
            latest = Math.Min(latest, schedule.Departures[behind]);
        schedule.Departures[index] = Math.Max(schedule.Departures[index], latest);
    }
}
