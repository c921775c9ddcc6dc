namespace RailOps.Sequencing;

/// <summary>The jobs <see cref="From"/> up to <see cref="To"/> of a track, solved as if no others ran.</summary>
internal sealed class Block(int from, int[] order, long cost, long lowerBound)
{
    public int From { get; } = from;

    public int To => From + Order.Length;

    public int[] Order { get; private set; } = order;

    public long Cost { get; private set; } = cost;

    public long LowerBound { get; set; } = lowerBound;

    public bool IsProven => LowerBound >= Cost;

    /// <summary>From this job on, the optimum of every tail of the block is known.</summary>
    public int TailsFrom { get; set; } = from + order.Length;

    /// <summary>How many rounds of search it has had.</summary>
    public int Rounds { get; set; }

    public void Offer(TrackProblem track, int[] order)
    {
        long cost = track.CostOf(order);
        if (cost < Cost)
            (Order, Cost) = (order, cost);
    }
}
