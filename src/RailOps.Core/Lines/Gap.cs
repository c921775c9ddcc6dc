namespace RailOps;

/// <summary>The least times between two runs in a section, in seconds. <see cref="None"/> marks a rule that does not apply.</summary>
internal readonly record struct Gap(int DepartureToDeparture, int ArrivalToDeparture, int ArrivalToArrival)
{
    /// <summary>So negative that a time plus this is before every time.</summary>
    public const int None = -Limits.Horizon - (1 << 22);

    public int Longest => Math.Max(DepartureToDeparture, Math.Max(ArrivalToDeparture, ArrivalToArrival));

    /// <summary>Křížan 2024, equations 8–38.</summary>
    public static Gap Of(SectionIntervals intervals, Section section, bool isShared, bool isSameDirection)
    {
        if (!isSameDirection)
            return new Gap(None, isShared ? intervals.Crossing.Seconds : None, None);
        return section.WholeSection
            ? new Gap(None, intervals.Following.Seconds, intervals.Arrival.Seconds)
            : new Gap(intervals.Following.Seconds, None, intervals.Arrival.Seconds);
    }

    public int EarliestDeparture(int firstDeparture, int firstArrival) =>
        Math.Max(firstDeparture + DepartureToDeparture, firstArrival + ArrivalToDeparture);
}
