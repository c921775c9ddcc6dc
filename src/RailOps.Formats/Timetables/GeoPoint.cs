namespace RailOps.Formats;

/// <summary>A point on the earth, in degrees.</summary>
internal readonly record struct GeoPoint(double Latitude, double Longitude)
{
    private const double KilometresPerDegree = 111.2;

    /// <summary>The straight distance on a locally flat earth. It is never quite zero, so that it can divide.</summary>
    public double KilometresTo(GeoPoint other)
    {
        double east = (Longitude - other.Longitude) * Math.Cos(double.DegreesToRadians(Latitude));
        return Math.Max(1e-4, KilometresPerDegree * double.Hypot(Latitude - other.Latitude, east));
    }
}
