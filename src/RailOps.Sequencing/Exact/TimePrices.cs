using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// A Lagrangian bound that sees waiting trains compete for the track. Whatever the prices, the unsent trains cost at least the sum
/// of their prices plus the <see cref="RebateTable"/>'s rebate, which is one look-up. Subgradient steps make the prices good.
/// </summary>
internal sealed class TimePrices
{
    private readonly TimeGrid _grid;
    private readonly RebateTable _table;
    private readonly int _from;
    private readonly long[] _prices;
    private readonly long[] _leastPrices;
    private readonly (int Type, int Direction)[] _types;

    private TimePrices(TrackProblem track, Block block, TimeGrid grid, long[] known)
    {
        (_grid, _from) = (grid, block.From);
        _table = new RebateTable(track, block, grid);
        Job[] jobs = track.Jobs[block.From..block.To];
        _leastPrices = [.. jobs.Select(job => job.CostAlone)];
        _types = [.. jobs.Select(job => (job.Type, (int)job.Direction)).Distinct()];
        _prices = known[block.From..block.To];
    }

    /// <summary>The sum of all prices.</summary>
    public long Total { get; private set; }

    /// <summary>The bound for the whole block.</summary>
    public long LowerBound { get; private set; }

    /// <summary>Improves the <c>known</c> prices of a block's jobs in so many iterations. Returns null if no grid suits the block.</summary>
    public static TimePrices? Tune(TrackProblem track, Block block, long[] known, int step, int iterations, SearchBudget budget)
    {
        if (TimeGrid.Create(track, block, step) is not { } grid)
            return null;
        TimePrices prices = new(track, block, grid, known);
        prices.Ascend(block.Cost, iterations, budget);
        prices._prices.CopyTo(known, block.From);
        return prices;
    }

    /// <summary>A first guess at each job's price: what the block's order saves without it.</summary>
    public static void Guess(TrackProblem track, Block block, long[] prices, SearchBudget budget)
    {
        int[] others = block.Order[1..];
        for (int position = 0; position < block.Order.Length && !budget.Spend(others.Length); position++)
        {
            if (position > 0)
                others[position - 1] = block.Order[position - 1];
            prices[block.Order[position]] = block.Cost - track.CostOf(others);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Of(int job) => _prices[job - _from];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Rebate(ref Vector128<int> frontier)
    {
        long rebate = 0;
        foreach ((int type, int direction) in _types)
        {
            int departure = _grid.SlotOf(TrackRules.Lane(ref frontier, 2 * type));
            int arrival = _grid.SlotOf(TrackRules.Lane(ref frontier, (2 * type) + 1));
            rebate = Math.Min(rebate, _table.Behind(direction, departure, arrival));
        }

        return rebate;
    }

    /// <summary>The volume algorithm (Barahona and Anbil 2000): step from the best prices along a running average of subgradients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ascend(long upperBound, int iterations, SearchBudget budget)
    {
        int count = _prices.Length;
        long[] trial = new long[count];
        int[] runs = new int[count];
        double[] heading = new double[count];
        double[] scale = new double[count];
        double stride = Tuning.A;
        LowerBound = long.MinValue;
        for (int iteration = 0, failures = 0; iteration == 0 || (iteration < iterations && LowerBound < upperBound && !budget.Spend(_table.Steps)); iteration++)
        {
            double norm = 1e-9;
            for (int train = 0; train < count; train++)
                norm += scale[train] * heading[train] * heading[train];
            double step = iteration == 0 ? 0 : stride * (upperBound - LowerBound) / norm;
            long total = 0;
            for (int train = 0; train < count; train++)
                total += trial[train] = (long)Math.Clamp(_prices[train] + (step * scale[train] * heading[train]), _leastPrices[train], _table.GreatestPrice(train));
            _table.Fill(trial);
            long bound = total + _table.CountRuns(trial, runs);

            // Blend in as much of the new subgradient as shortens the heading most, within limits.
            (double agreement, double along, double squared) = (0, 0, 1e-9);
            for (int train = 0; train < count; train++)
            {
                double change = 1 - runs[train] - heading[train];
                agreement += scale[train] * heading[train] * (1 - runs[train]);
                along -= scale[train] * heading[train] * change;
                squared += scale[train] * change * change;
            }

            double blend = iteration == 0 ? 1 : Math.Clamp(along / squared, Tuning.B / 10, Tuning.B);
            for (int train = 0; train < count; train++)
                heading[train] += blend * (1 - runs[train] - heading[train]);
            if (bound > LowerBound)
            {
                (LowerBound, Total, failures) = (bound, total, 0);
                trial.CopyTo(_prices, 0);
                stride = agreement >= 0 ? Math.Min(2, stride * Tuning.E) : stride;
                for (int train = 0; train < count; train++)
                    scale[train] = Math.Pow(_prices[train] - _leastPrices[train] + 1 + (0.01 * upperBound / count), Tuning.C);
            }
            else if (++failures >= Tuning.D)
            {
                (stride, failures) = (stride * 0.66, 0);
            }
        }

        _table.Fill(_prices);
    }
}
