namespace RailOps.Intervals;

/// <summary>The directive's roundings, in decimal because binary fractions get their borders wrong.</summary>
internal static class Rounding
{
    public static decimal Part(decimal minutes) => Math.Round(minutes, 2, MidpointRounding.AwayFromZero);

    public static decimal Part(TimeSpan time) => Part((decimal)time.Ticks / TimeSpan.TicksPerMinute);

    public static decimal Interval(decimal minutes) => UpToHalf(minutes - 0.05m);

    public static decimal UpToHalf(decimal minutes) => Math.Ceiling(minutes * 2) / 2;

    public static Duration ToDuration(decimal minutes) => new((int)Math.Round(minutes * 60));
}
