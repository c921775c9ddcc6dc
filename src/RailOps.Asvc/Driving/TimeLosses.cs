namespace RailOps.Asvc;

/// <summary>The ways in which a guided train loses time, cheapest first.</summary>
[Flags]
public enum TimeLosses
{
    /// <summary>It has none to lose.</summary>
    None = 0,

    /// <summary>It coasts before speed reductions.</summary>
    Coasting = 1,

    /// <summary>It keeps below its top speed.</summary>
    LowerTopSpeed = 2,

    /// <summary>It coasts down, and accelerates again to the target.</summary>
    Valley = 4,

    /// <summary>It passes the target slower.</summary>
    LowerTargetSpeed = 8,

    /// <summary>It brakes at once.</summary>
    EarlyBraking = 16,

    /// <summary>It passes the previous target slower.</summary>
    LowerPreviousTarget = 32,

    /// <summary>It leaves its stop later.</summary>
    LaterDeparture = 64,
}
