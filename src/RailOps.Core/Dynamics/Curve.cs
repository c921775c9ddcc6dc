namespace RailOps.Dynamics;

/// <summary>A curve in the track.</summary>
/// <param name="From">One end.</param>
/// <param name="To">The other end.</param>
/// <param name="Radius">Its radius, 50 m or more.</param>
public readonly record struct Curve(Position From, Position To, Distance Radius)
{
    /// <summary>Röckl's formula for standard gauge.</summary>
    internal double PerMille => Radius.Metres >= 300 ? 650 / (Radius.Metres - 55) : 500 / (Radius.Metres - 30);
}
