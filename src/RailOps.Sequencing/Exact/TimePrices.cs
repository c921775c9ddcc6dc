using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// A Lagrangian bound that sees waiting trains compete for the track. Whatever the prices, the unsent trains cost at least the sum
/// of their prices plus the <see cref="RebateTable"/>'s rebate, which is one look-up. The best prices depend on what has been sent,
/// so the search tunes them again as it goes, to a sample of its partial orders.
/// </summary>
internal sealed class TimePrices
{
    private const int FirstIterations = 150;

    private readonly TimeGrid _grid;
    private readonly RebateTable _table;
    private readonly int _from;
    private readonly long[] _prices;
    private readonly long[] _pricesFrom;
    private readonly long[] _leastPrices;
    private readonly (int Type, int Direction)[] _types;
    private readonly List<(int Forward, int Backward)> _sampledCells = [];
    private readonly int[] _sampledUnsent;
    private double _sampledCost;

    public TimePrices(TrackProblem track, Block block, TimeGrid grid)
    {
        (_grid, _from) = (grid, block.From);
        _table = new RebateTable(track, block, grid);
        Job[] jobs = track.Jobs[block.From..block.To];
        _leastPrices = [.. jobs.Select(job => job.CostAlone)];
        _types = [.. jobs.Select(job => (job.Type, (int)job.Direction)).Distinct()];
        _prices = new long[jobs.Length];
        _pricesFrom = new long[jobs.Length + 1];
        _sampledUnsent = new int[jobs.Length];
    }

    /// <summary>The work of one iteration of <see cref="Tune"/>, in steps of the search.</summary>
    public long StepsPerIteration => _table.Steps;

    /// <summary>Tunes to the empty track, from the block's earlier prices or a guess, and returns the bound for the whole block.</summary>
    public long Start(TrackProblem track, Block block, SearchBudget budget)
    {
        (block.Prices ?? Guess(track, block, budget)).CopyTo(_prices, 0);
        Sample(0, ref track.Rules.OpenFrom(track.Jobs[_from].Ready)[0], [], _from);
        Tune(block.Cost, FirstIterations, budget);
        block.Prices = [.. _prices];
        return _pricesFrom[0] + Rebate(ref track.Rules.OpenFrom(track.Jobs[_from].Ready)[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Of(int job) => _prices[job - _from];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Of(ReadOnlySpan<ushort> waiting, int next)
    {
        long sum = _pricesFrom[next - _from];
        foreach (int job in waiting)
            sum += Of(job);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Rebate(ref Vector128<int> frontier)
    {
        long rebate = 0;
        foreach ((int type, int direction) in _types)
            rebate = Math.Min(rebate, _table[CellOf(ref frontier, type, direction)]);
        return rebate;
    }

    /// <summary>Adds a partial order to those that the next <see cref="Tune"/> suits the prices to.</summary>
    public void Sample(long cost, ref Vector128<int> frontier, ReadOnlySpan<ushort> waiting, int next)
    {
        _sampledCost += cost;
        Span<int> cells = [-1, -1];
        foreach ((int type, int direction) in _types)
            cells[direction] = (int)Math.Min((uint)cells[direction], (uint)CellOf(ref frontier, type, direction));
        _sampledCells.Add((cells[0] < 0 ? cells[1] : cells[0], cells[1] < 0 ? cells[0] : cells[1]));
        foreach (int job in waiting)
            _sampledUnsent[job - _from]++;
        for (int job = next - _from; job < _prices.Length; job++)
            _sampledUnsent[job]++;
    }

    /// <summary>
    /// Raises the samples' mean bound by the volume algorithm (Barahona and Anbil 2000): steps from the best prices so far, along a
    /// running average of subgradients.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tune(long upperBound, int iterations, SearchBudget budget)
    {
        int count = _prices.Length;
        long[] trial = new long[count];
        double[] gradient = new double[count];
        double[] heading = new double[count];
        double[] scale = new double[count];
        double stride = 0.1;
        double best = double.MinValue;
        for (int iteration = 0, failures = 0; iteration == 0 || (iteration < iterations && !budget.Spend(_table.Steps)); iteration++)
        {
            double norm = 1e-9;
            for (int train = 0; train < count; train++)
                norm += scale[train] * heading[train] * heading[train];
            double step = iteration == 0 ? 0 : stride * Math.Max(upperBound - best, 0.05 * upperBound) / norm;
            for (int train = 0; train < count; train++)
                trial[train] = (long)Math.Clamp(_prices[train] + (step * scale[train] * heading[train]), _leastPrices[train], _table.GreatestPrice(train));
            double bound = MeanBound(trial, gradient);
            bool agrees = Blend(heading, gradient, scale, isFirst: iteration == 0);
            if (bound > best)
            {
                (best, failures) = (bound, 0);
                trial.CopyTo(_prices, 0);
                stride = agrees ? Math.Min(2, stride * 1.1) : stride;
                for (int train = 0; train < count; train++)
                    scale[train] = Math.Sqrt(_prices[train] - _leastPrices[train] + 1 + (0.01 * upperBound / count));
            }
            else if (++failures >= 10)
            {
                (stride, failures) = (stride * 0.66, 0);
            }
        }

        _table.Fill(_prices, 0);
        for (int train = count - 1; train >= 0; train--)
            _pricesFrom[train] = _pricesFrom[train + 1] + _prices[train];
        _sampledCells.Clear();
        Array.Clear(_sampledUnsent);
        _sampledCost = 0;
    }

    /// <summary>A first guess at each job's price: a third of what the block's order saves without it.</summary>
    private static long[] Guess(TrackProblem track, Block block, SearchBudget budget)
    {
        long[] prices = new long[block.Order.Length];
        int[] others = block.Order[1..];
        for (int position = 0; position < prices.Length && !budget.Spend(others.Length); position++)
        {
            if (position > 0)
                others[position - 1] = block.Order[position - 1];
            prices[block.Order[position] - block.From] = (block.Cost - track.CostOf(others)) / 3;
        }

        return prices;
    }

    /// <summary>Blends in as much of the gradient as shortens the heading most, within limits. Returns whether the two agreed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Blend(double[] heading, double[] gradient, double[] scale, bool isFirst)
    {
        (double agreement, double along, double squared) = (0, 0, 1e-9);
        for (int train = 0; train < heading.Length; train++)
        {
            double change = gradient[train] - heading[train];
            agreement += scale[train] * heading[train] * gradient[train];
            along -= scale[train] * heading[train] * change;
            squared += scale[train] * change * change;
        }

        double share = isFirst ? 1 : Math.Clamp(along / squared, 0.025, 0.25);
        for (int train = 0; train < heading.Length; train++)
            heading[train] += share * (gradient[train] - heading[train]);
        return agreement >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanBound(long[] prices, double[] gradient)
    {
        int earliest = int.MaxValue;
        foreach ((int forward, int backward) in _sampledCells)
            earliest = Math.Min(earliest, Math.Min(forward, backward));
        _table.Fill(prices, earliest);
        Array.Clear(gradient);
        double total = _sampledCost;
        foreach ((int forward, int backward) in _sampledCells)
            total += _table.CountRuns(forward, backward, prices, gradient);
        for (int train = 0; train < prices.Length; train++)
        {
            total += (double)_sampledUnsent[train] * prices[train];
            gradient[train] = (_sampledUnsent[train] - gradient[train]) / _sampledCells.Count;
        }

        return total / _sampledCells.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellOf(ref Vector128<int> frontier, int type, int direction) =>
        _table.CellOf(direction, _grid.SlotOf(TrackRules.Lane(ref frontier, 2 * type)), _grid.SlotOf(TrackRules.Lane(ref frontier, (2 * type) + 1)));
}
