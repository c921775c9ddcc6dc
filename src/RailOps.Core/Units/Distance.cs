using System.Globalization;

namespace RailOps;

/// <summary>A length along the track. It may be negative.</summary>
/// <param name="Metres">The length in metres.</param>
public readonly record struct Distance(double Metres)
{
    /// <summary>The sum.</summary>
    public static Distance operator +(Distance left, Distance right) => new(left.Metres + right.Metres);

    /// <summary>The difference.</summary>
    public static Distance operator -(Distance left, Distance right) => new(left.Metres - right.Metres);

    /// <summary>The length as <c>231 m</c>.</summary>
    public override string ToString() => Metres.ToString("0.# m", CultureInfo.InvariantCulture);
}
