using System.Globalization;

namespace RailOps;

/// <summary>A point on the track, in unbroken metres from an origin. <see cref="Dynamics.Chainage"/> converts kilometre posts.</summary>
/// <param name="Metres">Metres from the origin.</param>
public readonly record struct Position(double Metres)
{
    /// <summary>The point that much further on.</summary>
    public static Position operator +(Position position, Distance distance) => new(position.Metres + distance.Metres);

    /// <summary>The point that much further back.</summary>
    public static Position operator -(Position position, Distance distance) => new(position.Metres - distance.Metres);

    /// <summary>The way from the second point to the first.</summary>
    public static Distance operator -(Position further, Position nearer) => new(further.Metres - nearer.Metres);

    /// <summary>The position as <c>850 m</c>.</summary>
    public override string ToString() => Metres.ToString("0.### m", CultureInfo.InvariantCulture);
}
