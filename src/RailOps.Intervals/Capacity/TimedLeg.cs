namespace RailOps.Intervals;

/// <summary>A train's run through one section at given times.</summary>
internal readonly record struct TimedLeg(SectionRun Run, int Section, int Departure, int Arrival, bool IsInClosure)
{
    public static TimedLeg Of(Line line, Itinerary itinerary, int leg, int departure, int arrival)
    {
        SectionRun run = itinerary.Run(leg, line);
        bool isInClosure = line.Closures.Any(closure => closure.IsOn(run.Section) && closure.Start.Seconds < arrival && departure < closure.End.Seconds);
        return new TimedLeg(run, itinerary.Legs[leg].Section, departure, arrival, isInClosure);
    }

    /// <summary>The least time from its departure to that of a later run in its section; null if they do not meet.</summary>
    public int? HeadwayTo(TimedLeg second, IIntervalSource? source)
    {
        bool opposes = Run.Direction != second.Run.Direction;
        if (opposes && Run.Section.Tracks > 1 && !IsInClosure && !second.IsInClosure)
            return null;
        SectionIntervals intervals = source is null ? second.Run.Rules.Intervals : PluginCalls.Intervals(source, Run, second.Run);
        Gap gap = Gap.Of(intervals, Run.Section, isShared: true, isSameDirection: !opposes);
        int runs = Arrival - Departure;
        return Math.Max(gap.EarliestDeparture(0, runs), runs + gap.ArrivalToArrival - (second.Arrival - second.Departure));
    }
}
