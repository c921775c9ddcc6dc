namespace RailOps.Sequencing;
internal static class Tuning
{
    public static double Get(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : d;
    public static readonly double Hot = Get("HOT", 0.5), Cold = Get("COLD", 0.02), Reach = Get("REACH", 8), Hard = Get("HARD", 0.2), Most = Get("MOST", 12), Group = Get("GROUP", 4), Hold = Get("HOLD", 0.1), W0 = Get("W0", 0.3), W1 = Get("W1", 1.5), Wake = Get("WAKE", 8), Grow = Get("GROW", 2), Pair = Get("PAIR", 0.4), Share = Get("SHARE", 60), Hope = Get("HOPE", 0.5), X = Get("X", 0), Y = Get("Y", 0);
    public static readonly bool Log = Get("TLOG", 0) > 0;
}
