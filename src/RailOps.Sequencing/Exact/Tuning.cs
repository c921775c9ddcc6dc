namespace RailOps.Sequencing;
internal static class Tuning
{
    public static double Get(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : d;
    public static readonly double A = Get("TA", 0.1), B = Get("TB", 0.1), C = Get("TC", 1), D = Get("TD", 10), E = Get("TE", 1.1), F = Get("TF", 256), G = Get("TG", 100), H = Get("TH", 32), I = Get("TI", 8), J = Get("TJ", 3);
    public static readonly bool Log = Get("TLOG", 0) > 0;
}
