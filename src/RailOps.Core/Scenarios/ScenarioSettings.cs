namespace RailOps;

/// <summary>The fields of a scenario that concern all its trains.</summary>
internal readonly record struct ScenarioSettings(Duration? GreatestSlowing, ScoreAt ScoreAt, Instant? Now)
{
    public void Validate(ProblemList problems)
    {
        problems.RequireRange("greatestSlowing", GreatestSlowing ?? Duration.Zero, Duration.Zero, Limits.Day);
        if (!Enum.IsDefined(ScoreAt))
            problems.Add("scoreAt", $"{(int)ScoreAt} is no place to score at.");
        if (Now > Limits.LatestTime)
            problems.Add("now", $"{Now} is past the limit of {Limits.LatestTime}.");
    }
}
