namespace RailOps.Sequencing;

/// <summary>One train's run through one section, in seconds.</summary>
internal struct Leg
{
    public int Train;
    public int Section;
    public Direction Direction;

    /// <summary>The row and column in the section's <see cref="IntervalTable"/>.</summary>
    public int Type;

    /// <summary>The running time with the supplement.</summary>
    public int Run;

    /// <summary>What an impeded run takes longer; 0 from a booked stop.</summary>
    public int Surcharge;

    /// <summary>The dwell that the train keeps before this leg.</summary>
    public int Dwell;

    /// <summary>The earliest departure that the timetable or, on a first leg, the delay allows.</summary>
    public int NotBefore;

    /// <summary>When the train would be ready for this leg if it were alone on the line.</summary>
    public int ReadyAlone;

    public readonly int ReadyAfter(int arrival) => Math.Max(arrival + Dwell, NotBefore);
}
