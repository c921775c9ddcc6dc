namespace RailOps.Asvc;

/// <summary>Quantiles of observed times.</summary>
internal static class Quantiles
{
    /// <summary>The least value that a share of the values do not exceed; null if there are none.</summary>
    public static Duration? Of(IEnumerable<Duration> values, double share)
    {
        if (share is not (>= 0 and <= 1))
            throw new InvalidInputException("share", "Give 0 to 1.");
        Duration[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? null : sorted[Math.Max(0, (int)Math.Ceiling((share * sorted.Length) - 1e-9) - 1)];
    }
}
