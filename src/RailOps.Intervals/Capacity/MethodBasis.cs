namespace RailOps.Intervals;

/// <summary>Where a result's method comes from.</summary>
public enum MethodBasis
{
    /// <summary>Directive SM124, as Krýže's account gives it.</summary>
    Directive,

    /// <summary>A method that stands in where the account gives none. The result's notes name it.</summary>
    StandIn,
}
