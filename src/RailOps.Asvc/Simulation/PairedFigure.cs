namespace RailOps.Asvc;

/// <summary>A figure's means under two sets of options.</summary>
/// <param name="First">Its mean under the first.</param>
/// <param name="Second">Its mean under the second.</param>
/// <param name="Margin">Half the width of the 95 % confidence interval of the change, by Student's t over the pairs.</param>
public readonly record struct PairedFigure(double First, double Second, double Margin)
{
    /// <summary>The second less the first.</summary>
    public double Change => Second - First;

    internal static PairedFigure Of(double[] first, double[] second)
    {
        double[] changes = [.. second.Zip(first, (after, before) => after - before)];
        (double mean, int freedom) = (changes.Average(), changes.Length - 1);
        return new PairedFigure(first.Average(), second.Average(), Student(freedom) * Math.Sqrt(changes.Sum(change => (change - mean) * (change - mean)) / freedom / changes.Length));
    }

    /// <summary>The 97.5 % quantile: from tables up to 4 degrees of freedom, and then by its expansion (Abramowitz and Stegun 26.7.5).</summary>
    private static double Student(double freedom) =>
        freedom < 5 ? new[] { 12.706, 4.303, 3.182, 2.776 }[(int)freedom - 1] : 1.95996 + ((2.37227 + ((2.8225 + (2.5558 / freedom)) / freedom)) / freedom);
}
