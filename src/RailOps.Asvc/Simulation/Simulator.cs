namespace RailOps.Asvc;

/// <summary>Simulates an area under a <see cref="TrafficController"/>. A seed gives the same delays and dwells under any options.</summary>
public static class Simulator
{
    /// <summary>One run.</summary>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    /// <exception cref="NoPlanException">The trains came to a standstill for good.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static SimulationResult Run(Area area, ControlOptions? options = null, int seed = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(area);
        SimulatedDay day = new(area, options ??= new ControlOptions(), seed);
        day.Run(cancellationToken);
        return new SimulationResult(area, day, options.Prices);
    }

    /// <summary>Paired runs under two sets of options, on all processors. The result does not depend on how many there are.</summary>
    /// <param name="area">The area.</param>
    /// <param name="first">The options to compare against.</param>
    /// <param name="second">The options to compare.</param>
    /// <param name="seeds">How many seeds, 2 to 10,000.</param>
    /// <param name="firstSeed">The first of them.</param>
    /// <param name="progress">Hears the share that is done.</param>
    /// <param name="cancellationToken">Abandons the comparison.</param>
    /// <exception cref="InvalidInputException">An option or the number of seeds is out of range.</exception>
    /// <exception cref="NoPlanException">The trains came to a standstill for good.</exception>
    public static SimulationComparison Compare(
        Area area, ControlOptions first, ControlOptions second, int seeds = 30, int firstSeed = 0, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        if (seeds is < 2 or > 10_000)
            throw new InvalidInputException("seeds", "Give 2 to 10,000.");
        (double[][] figures, int done, Lock gate) = (new double[2 * seeds][], 0, new Lock());
        try
        {
            Parallel.For(0, figures.Length, new ParallelOptions { CancellationToken = cancellationToken, MaxDegreeOfParallelism = Environment.ProcessorCount }, run =>
            {
                figures[run] = SimulationComparison.FiguresOf(Run(area, run % 2 == 0 ? first : second, unchecked(firstSeed + (run / 2)), cancellationToken));
                lock (gate)
                    progress?.Report(++done / (double)figures.Length);
            });
        }
        catch (AggregateException failures)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return new SimulationComparison(figures);
    }
}
