namespace RailOps.Asvc;

/// <summary>How a <see cref="TrafficController"/> works. The defaults are the study's, or assumed where it has none.</summary>
public sealed record ControlOptions
{
    /// <summary>When routes are due.</summary>
    public IRouteTriggerPolicy Trigger { get; init; } = TriggerPolicies.Combined;

    /// <summary>Whether drivers get advice.</summary>
    public bool GuidesDrivers { get; init; } = true;

    /// <summary>What is added to each target's time. See <see cref="Guidance.Reserve"/>.</summary>
    public Duration Reserve { get; init; } = new(5);

    /// <summary>How long before it enters a train is planned for.</summary>
    public Duration Horizon { get; init; } = new(20 * 60);

    /// <summary>Plans again at each whole multiple of this; null for never.</summary>
    public Duration? ReplanPeriod { get; init; } = new(60);

    /// <summary>Plans again when a train enters the area, or a station where it is to wait for another.</summary>
    public bool ReplansOnEvents { get; init; } = true;

    /// <summary>Plans again when a train passes a signal this much off its forecast; null for never. Assumed.</summary>
    public Duration? ReplanTolerance { get; init; } = new(45);

    /// <summary>The dispatcher's work limit for one plan. Runs therefore repeat exactly.</summary>
    public long PlanningWork { get; init; } = 40_000;

    /// <summary>What time and energy cost.</summary>
    public Prices Prices { get; init; } = new();

    internal ControlOptions Validated()
    {
        ProblemList problems = new();
        problems.RequirePresent(nameof(Trigger), Trigger);
        problems.RequirePresent(nameof(Prices), Prices);
        problems.RequireRange(nameof(Reserve), Reserve, Duration.Zero, new Duration(600));
        problems.RequireRange(nameof(Horizon), Horizon, Duration.Zero, Limits.Day);
        problems.RequireRange(nameof(ReplanPeriod), ReplanPeriod?.Seconds ?? 1, 1, Limits.Day.Seconds, "seconds");
        problems.RequireRange(nameof(ReplanTolerance), ReplanTolerance ?? Duration.Zero, Duration.Zero, Limits.Day);
        problems.RequireRange(nameof(PlanningWork), PlanningWork, 1, 1e12);
        foreach (double price in (ReadOnlySpan<double>)[Prices?.PassengerHour ?? 0, Prices?.Kwh ?? 0])
            problems.RequireRange(nameof(Prices), price, 0, 1e5);
        problems.ThrowIfAny();
        return this;
    }
}
