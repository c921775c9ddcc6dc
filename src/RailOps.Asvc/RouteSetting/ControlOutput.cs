namespace RailOps.Asvc;

/// <summary>What came of one step.</summary>
/// <param name="Requests">Routes to ask the interlocking for. None comes twice.</param>
/// <param name="Changes">Routes whose state or reason changed.</param>
/// <param name="Diagnostics">Events that came wrongly or not at all.</param>
public sealed record ControlOutput(ImmutableArray<PlannedRoute> Requests, ImmutableArray<RouteStatus> Changes, ImmutableArray<EventDiagnostic> Diagnostics)
{
    /// <summary>Whether a fault or the dispatcher departed from the plan, so that a new one is needed.</summary>
    public bool NeedsPlan { get; init; }

    /// <summary>Advice, notices and withdrawals. Only a <see cref="TrafficController"/> gives them.</summary>
    public ImmutableArray<CrewMessage> Messages { get; init; } = [];
}
