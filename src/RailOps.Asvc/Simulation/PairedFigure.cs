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
        double mean = changes.Average();
        return new PairedFigure(first.Average(), second.Average(), Student.Margin(changes.Sum(change => (change - mean) * (change - mean)), changes.Length));
    }
}
