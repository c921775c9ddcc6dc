namespace RailOps;

/// <summary>A direction of travel along the line.</summary>
public enum Direction
{
    /// <summary>In the order in which the stations are listed.</summary>
    Forward,

    /// <summary>Against that order.</summary>
    Backward,
}
