namespace RailOps;

/// <summary>Quantiles of observed values.</summary>
internal static class Quantiles
{
    /// <summary>The least value that a share of the values do not exceed; null if there are none.</summary>
    public static T? Of<T>(IEnumerable<T> values, double share)
        where T : struct
    {
        if (share is not (>= 0 and <= 1))
            throw new InvalidInputException("share", "Give 0 to 1.");
        T[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? null : sorted[Math.Max(0, (int)Math.Ceiling((share * sorted.Length) - 1e-9) - 1)];
    }
}
