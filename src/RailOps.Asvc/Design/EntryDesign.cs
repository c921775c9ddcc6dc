namespace RailOps.Asvc;

/// <summary>When the entry routes of one station and direction must be requested, and what can trigger them.</summary>
/// <param name="Station">The station.</param>
/// <param name="Direction">The direction.</param>
/// <param name="CriticalPoint">The last place where a request is in time for a train at line speed (kritický bod).</param>
/// <param name="InitiationPoint">The detectable place that triggers the request (inicializační bod).</param>
/// <param name="Kind">What detects the train there.</param>
/// <param name="Spare">How long a train at line speed takes from there to the critical point, less any timer. A timer could use it up.</param>
/// <param name="NextPoint">The next detectable place before the entry signal, which may serve by exception.</param>
/// <param name="GreatestLead">The most by which an ideal train can pass the critical point before a booked arrival; null without trains.</param>
public sealed record EntryDesign(
    string Station, Direction Direction, Position CriticalPoint, Position InitiationPoint, InitiationKind Kind, Duration Spare, Position? NextPoint, Duration? GreatestLead)
{
    /// <summary>Whether the time method can be too late here: the lead can exceed its 5 minutes.</summary>
    public bool IsAtRisk => GreatestLead?.Seconds > TriggerPolicies.LongLead;

    /// <summary>What an event log showed; null without one.</summary>
    public LoggedEntries? Logged { get; init; }
}
