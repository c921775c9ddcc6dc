namespace RailOps.Intervals;

/// <summary>The waiting on one line track or throat (čekání v provozu).</summary>
/// <param name="Name">The line track or throat.</param>
/// <param name="Movements">Its trains or movements in the period.</param>
/// <param name="Minutes">The mean wait; null without movements.</param>
/// <param name="Probability">The share of them that wait.</param>
/// <param name="Limits">The limits of the mean wait; null if a category has none.</param>
public sealed record FacilityWaiting(string Name, int Movements, Estimate? Minutes, Estimate? Probability, GradeLimits? Limits)
{
    /// <summary>The grade of the mean wait.</summary>
    public Grade? Grade => Minutes is { } minutes ? Limits?.GradeOf(minutes.Mean) : null;

    /// <summary>If asked for and there are limits and intervals: how many movements of this mix reach them, in random timetables.</summary>
    public (int Optimal, int Critical)? Throughput { get; init; }
}
