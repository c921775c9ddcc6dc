using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// How the trains on one track bind those after them. All that matters of the past is the <i>frontier</i>: for each train type the
/// earliest departure and the earliest arrival, side by side. With a section's own intervals that is one vector of four ints.
/// </summary>
internal sealed class TrackRules
{
    private Vector128<int>[] _afterDeparture = [];
    private Vector128<int>[] _afterArrival = [];
    private Vector128<int>[] _shortestRuns = [];

    public IntervalTable Table { get; private set; } = null!;

    /// <summary>The vectors in one frontier.</summary>
    public int Width { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Passage Earliest(in Job job, ref Vector128<int> frontier)
    {
        ref int limits = ref Lane(ref frontier, 2 * job.Type);
        return job.Earliest(limits, Unsafe.Add(ref limits, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref int Lane(ref Vector128<int> frontier, int lane) => ref Unsafe.Add(ref Unsafe.As<Vector128<int>, int>(ref frontier), lane);

    public void Load(IntervalTable table, ReadOnlySpan<Job> jobs)
    {
        Table = table;
        Width = Math.Max(1, (table.Types + 1) / 2);
        Buffers.Reserve(ref _shortestRuns, Width);
        Buffers.Reserve(ref _afterDeparture, Width * table.Types);
        Buffers.Reserve(ref _afterArrival, Width * table.Types);
        for (int vector = 0; vector < Width; vector++)
            _shortestRuns[vector] = Vector128<int>.Zero;
        foreach (ref readonly Job job in jobs)
        {
            ref int shortest = ref Lane(ref _shortestRuns[0], (2 * job.Type) + 1);
            shortest = shortest == 0 ? job.Run : Math.Min(shortest, job.Run);
        }

        for (int first = 0; first < table.Types; first++)
        {
            for (int second = 0; second < 2 * Width; second++)
            {
                // Implied limits are filled in too, so that frontiers that bind alike compare alike:
                // nobody leaves before the train ahead, or arrives sooner than the shortest run allows.
                int shortest = Lane(ref _shortestRuns[0], (2 * second) + 1);
                Gap gap = shortest > 0 ? table[first, second] : new Gap(Gap.None, Gap.None, Gap.None);
                ref int afterDeparture = ref Lane(ref _afterDeparture[first * Width], 2 * second);
                ref int afterArrival = ref Lane(ref _afterArrival[first * Width], 2 * second);
                afterDeparture = Math.Max(gap.DepartureToDeparture, 0);
                Unsafe.Add(ref afterDeparture, 1) = afterDeparture + shortest;
                afterArrival = gap.ArrivalToDeparture;
                Unsafe.Add(ref afterArrival, 1) = Math.Max(gap.ArrivalToArrival, afterArrival < 0 ? Gap.None : afterArrival + shortest);
            }
        }
    }

    /// <summary>A frontier that binds no train that is ready from that time on.</summary>
    public Vector128<int>[] OpenFrom(int time)
    {
        Vector128<int>[] frontier = new Vector128<int>[Width];
        RaiseTo(ref frontier[0], time);
        return frontier;
    }

    /// <summary>Forgets what lies before a time at which no remaining train is ready yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RaiseTo(ref Vector128<int> frontier, int time)
    {
        for (int vector = 0; vector < Width; vector++)
            Unsafe.Add(ref frontier, vector) = Vector128.Max(Unsafe.Add(ref frontier, vector), _shortestRuns[vector] + Vector128.Create(time));
    }

    /// <summary>The frontier after one more train. The two may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(ref Vector128<int> before, int type, Passage passage, ref Vector128<int> after)
    {
        Vector128<int> departure = Vector128.Create(passage.Departure);
        Vector128<int> arrival = Vector128.Create(passage.Arrival);
        int width = Width;
        for (int vector = 0, row = type * width; vector < width; vector++, row++)
        {
            Vector128<int> own = Vector128.Max(departure + _afterDeparture[row], arrival + _afterArrival[row]);
            Unsafe.Add(ref after, vector) = Vector128.Max(Unsafe.Add(ref before, vector), own);
        }
    }

    /// <summary>Sends a train as early as the frontier allows, and moves the frontier on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Passage Send(in Job job, ref Vector128<int> frontier)
    {
        Passage passage = Earliest(job, ref frontier);
        Advance(ref frontier, job.Type, passage, ref frontier);
        return passage;
    }

    /// <summary>Whether the first frontier lets every train go at least as early as the second does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNoLater(ref Vector128<int> first, ref Vector128<int> second)
    {
        for (int vector = 0; vector < Width; vector++)
        {
            if (Vector128.GreaterThanAny(Unsafe.Add(ref first, vector), Unsafe.Add(ref second, vector)))
                return false;
        }

        return true;
    }

    /// <summary>A train that is ready from this time on is not bound by the frontier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FreeFrom(ref Vector128<int> frontier)
    {
        Vector128<int> latest = frontier - _shortestRuns[0];
        for (int vector = 1; vector < Width; vector++)
            latest = Vector128.Max(latest, Unsafe.Add(ref frontier, vector) - _shortestRuns[vector]);
        return Math.Max(Math.Max(latest[0], latest[1]), Math.Max(latest[2], latest[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(ref Vector128<int> source, ref Vector128<int> target)
    {
        for (int vector = 0; vector < Width; vector++)
            Unsafe.Add(ref target, vector) = Unsafe.Add(ref source, vector);
    }
}
