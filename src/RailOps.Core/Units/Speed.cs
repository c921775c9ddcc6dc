using System.Globalization;

namespace RailOps;

/// <summary>A speed.</summary>
/// <param name="MetresPerSecond">The speed in m/s.</param>
public readonly record struct Speed(double MetresPerSecond)
{
    /// <summary>A stand.</summary>
    public static Speed Zero => default;

    /// <summary>As fast as everything else allows.</summary>
    public static Speed Unlimited => new(double.PositiveInfinity);

    /// <summary>The speed in km/h.</summary>
    public double Kmh => MetresPerSecond * 3.6;

    /// <summary>The given km/h.</summary>
    public static Speed FromKmh(double kmh) => new(kmh / 3.6);

    /// <summary>The speed as <c>85 km/h</c>.</summary>
    public override string ToString() => Kmh.ToString("0.# 'km/h'", CultureInfo.InvariantCulture);
}
