using RailOps.Dynamics;

namespace RailOps.Intervals;

/// <summary>A run whose times count from its timetable instant.</summary>
internal sealed record TimedRun(SpeedProfile Profile, TimeSpan Instant)
{
    public TimeSpan? Head(Position position) => Profile.HeadAt(position)?.Time - Instant;

    public TimeSpan? Tail(Position position) => Profile.TailAt(position)?.Time - Instant;
}
