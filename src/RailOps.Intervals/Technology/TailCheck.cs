namespace RailOps.Intervals;

/// <summary>Who sees that a train is whole (zjištění konce vlaku).</summary>
public enum TailCheck
{
    /// <summary>Track circuits or axle counters.</summary>
    Automatic,

    /// <summary>The dispatcher, in front of the office.</summary>
    Dispatcher,

    /// <summary>Other staff or the train's crew, at the tail.</summary>
    Staff,
}
