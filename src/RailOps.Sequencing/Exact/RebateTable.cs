using System.Runtime.CompilerServices;

namespace RailOps.Sequencing;

/// <summary>
/// The Lagrangian subproblem. Each train has a price, and may run any number of times, earning its price less its cost each time.
/// The table holds the most that the track can still earn, as a negative cost, by the direction of the next train, its earliest
/// arrival, and the slack between that and its earliest departure. Filling it takes time in proportion to slots × (trains + slacks).
/// </summary>
internal sealed class RebateTable
{
    private readonly TimeGrid _grid;
    private readonly TimeGrid.GridTrain[] _trains;
    private readonly int _slots;
    private readonly int _shortest;
    private readonly int _slacks;
    private readonly long[] _costs;
    private readonly long[] _cells;

    /// <summary>By direction and slack, the best net cost of a train that arrives in the current slot.</summary>
    private readonly long[] _arriving;
    private readonly long[] _fromThisSlack;

    /// <summary>Per cell, the cells that follow a train sent there: the same way, and the other way.</summary>
    private readonly (int Same, int Other)[] _successors;

    public RebateTable(TrackProblem track, Block block, TimeGrid grid)
    {
        (_grid, _trains, _slots, _shortest) = (grid, grid.Trains, grid.Slots, grid.ShortestRun);
        _slacks = grid.LongestRun - _shortest + 1;
        _cells = new long[(_slots + 1) * 2 * _slacks];
        _arriving = new long[2 * _slacks];
        _fromThisSlack = new long[2 * _slacks];
        _costs = new long[(_slots + 1) * _trains.Length];
        _successors = new (int, int)[_slots * 2 * _slacks];
        Prepare(track.Jobs.AsSpan(block.From, _trains.Length));
    }

    /// <summary>The work of one <see cref="Fill"/>, in steps of the search.</summary>
    public long Steps => (_costs.Length + _cells.Length) / 2;

    /// <summary>A price above this would make the train worth running past the table's end.</summary>
    public long GreatestPrice(int train) => _costs[(_slots * _trains.Length) + train];

    public long this[int cell] => _cells[cell];

    /// <summary>Computes the cells from the end back to the given one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(long[] prices, int firstCell)
    {
        (long[] cells, long[] arriving, long[] fromThisSlack, int slacks) = (_cells, _arriving, _fromThisSlack, _slacks);
        for (int arrival = _slots - 1; arrival >= firstCell / slacks / 2; arrival--)
        {
            ListArriving(arrival, prices);
            for (int direction = 0; direction < 2; direction++)
            {
                // Besides sending a train, the track may wait a slot for the departure or for the arrival.
                int cell = ((2 * arrival) + direction) * slacks;
                long best = cells[cell + (2 * slacks)];
                long net = 0;
                for (int slack = 0; slack < slacks; slack++, cell++)
                {
                    int row = (direction * slacks) + slack;
                    net = Least(net, fromThisSlack[row]);
                    (int same, int other) = _successors[cell];
                    long sent = Least(net, arriving[row]) + Least(cells[same], cells[other]);
                    arriving[row] = fromThisSlack[row] = 0;
                    best = Least(best, Least(sent, cells[LaterArrival(cell, slack)]));
                    cells[cell] = best;
                }
            }
        }
    }

    /// <summary>Counts how often each train runs on the best path from either of two cells, and returns that path's rebate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long CountRuns(int forward, int backward, long[] prices, double[] runs)
    {
        int cell = Cheaper(forward, backward);
        long rebate = _cells[cell];
        while (_cells[cell] < 0)
        {
            int slack = cell % _slacks;
            int laterDeparture = slack > 0 ? cell - 1 : cell + (2 * _slacks);
            int waited = Cheaper(laterDeparture, LaterArrival(cell, slack));
            if (_cells[waited] == _cells[cell])
            {
                cell = waited;
                continue;
            }

            int following = Cheaper(_successors[cell].Same, _successors[cell].Other);
            if (_cells[following] > _cells[cell])
                runs[TrainSent(cell, _cells[cell] - _cells[following], prices)]++;
            cell = following;
        }

        return rebate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(ReadOnlySpan<Job> jobs)
    {
        for (int arrival = 0; arrival <= _slots; arrival++)
        {
            for (int train = 0; train < jobs.Length; train++)
                _costs[(arrival * jobs.Length) + train] = jobs[train].Cost.At(Math.Max(_grid.Origin + (arrival * _grid.Step), jobs[train].Ready + jobs[train].Run));
        }

        for (int cell = 0; cell < _successors.Length; cell++)
        {
            (int arrival, int direction, int run) = Decode(cell);
            ref Gap same = ref _grid.Gaps[3 * direction];
            ref Gap other = ref _grid.Gaps[1 + direction];
            _successors[cell] = (
                CellOf(direction, same.EarliestDeparture(arrival - run, arrival), arrival + same.ArrivalToArrival),
                CellOf(1 - direction, other.EarliestDeparture(arrival - run, arrival), 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ListArriving(int arrival, long[] prices)
    {
        ReadOnlySpan<long> costs = _costs.AsSpan(arrival * _trains.Length, _trains.Length);
        for (int index = 0; index < costs.Length; index++)
        {
            ref readonly TimeGrid.GridTrain train = ref _trains[index];
            if (train.Ready >= arrival)
                break;

            // A run that earns nothing is never better than leaving the track empty.
            long net = costs[index] - prices[index];
            if (net >= 0)
                continue;
            int row = (train.Direction * _slacks) - _shortest;
            int longest = arrival - train.Ready;
            if (longest > _grid.LongestRun)
            {
                _fromThisSlack[row + train.ImpededRun] = Least(_fromThisSlack[row + train.ImpededRun], net);
                continue;
            }

            for (int run = arrival == train.ArrivalAlone ? Math.Min(longest, train.ImpededRun) : train.ImpededRun; run <= longest; run++)
                _arriving[row + run] = Least(_arriving[row + run], net);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TrainSent(int cell, long net, long[] prices)
    {
        (int arrival, int direction, int run) = Decode(cell);
        for (int index = 0; ; index++)
        {
            TimeGrid.GridTrain train = _trains[index];
            bool canRun = arrival - run >= train.Ready && (run >= train.ImpededRun || arrival == train.ArrivalAlone);
            if (canRun && train.Direction == direction && _costs[(arrival * _trains.Length) + index] - prices[index] == net)
                return index;
        }
    }

    /// <summary>The cell for a next train in that direction behind these limits, in slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(int direction, int departure, int arrival)
    {
        arrival = Math.Max(arrival, departure + _shortest);
        if (arrival - departure > _grid.LongestRun)
        {
            // Where arrivals are spaced wider than departures, so early a departure limit binds nobody. Elsewhere, relax the arrival.
            ref Gap gap = ref _grid.Gaps[3 * direction];
            if (gap.ArrivalToArrival >= gap.DepartureToDeparture)
                departure = arrival - _grid.LongestRun;
            else
                arrival = departure + _grid.LongestRun;
        }

        return arrival >= _slots ? 2 * _slots * _slacks : (((2 * arrival) + direction) * _slacks) + arrival - departure - _shortest;
    }

    /// <summary>The JIT compiles Math.Min in a loop to a branch, and these would be unpredictable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Least(long one, long other) => other + ((one - other) & ((one - other) >> 63));

    private (int Arrival, int Direction, int Run) Decode(int cell) => (cell / _slacks / 2, cell / _slacks % 2, (cell % _slacks) + _shortest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LaterArrival(int cell, int slack) => cell + (2 * _slacks) + (slack + 1 < _slacks ? 1 : 0);

    private int Cheaper(int one, int other) => _cells[other] < _cells[one] ? other : one;
}
