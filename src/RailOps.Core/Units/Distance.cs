using System.Globalization;

namespace RailOps;

/// <summary>A length along the track. It may be negative.</summary>
/// <param name="Metres">The length in metres.</param>
public readonly record struct Distance(double Metres) : IComparable<Distance>, IComparable
{
    /// <summary>The sum.</summary>
    public static Distance operator +(Distance left, Distance right) => new(left.Metres + right.Metres);

    /// <summary>The difference.</summary>
    public static Distance operator -(Distance left, Distance right) => new(left.Metres - right.Metres);

    /// <summary>The length as <c>231 m</c>.</summary>
    public override string ToString() => Metres.ToString("0.# m", CultureInfo.InvariantCulture);

    /// <summary>Whether the first is shorter.</summary>
    public static bool operator <(Distance left, Distance right) => left.Metres < right.Metres;

    /// <summary>Whether the first is longer.</summary>
    public static bool operator >(Distance left, Distance right) => left.Metres > right.Metres;

    /// <summary>Whether the first is no longer.</summary>
    public static bool operator <=(Distance left, Distance right) => left.Metres <= right.Metres;

    /// <summary>Whether the first is no shorter.</summary>
    public static bool operator >=(Distance left, Distance right) => left.Metres >= right.Metres;

    /// <inheritdoc/>
    public int CompareTo(Distance other) => Metres.CompareTo(other.Metres);

    /// <summary>F# compares through this.</summary>
    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Distance)obj);
}
