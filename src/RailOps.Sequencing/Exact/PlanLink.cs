using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// An order as a linked list, so that orders with the same end share it. Each link knows what the rest costs behind a given
/// frontier, so trying the order behind other trains stops as soon as their effect has died away.
/// </summary>
internal sealed class PlanLink
{
    private readonly Vector128<int>[] _before;
    private long _costFromHere;

    private PlanLink(int job, Vector128<int>[] before) => (Job, _before) = (job, before);

    public int Job { get; }

    /// <summary>On the first link of a <see cref="Join"/>, how many links that made.</summary>
    public int Created { get; private set; }

    public PlanLink? Next { get; private set; }

    /// <summary>The order <paramref name="head"/>, then <paramref name="tail"/>, on a track that is open from the given time.</summary>
    public static PlanLink Join(TrackProblem track, int openFrom, ReadOnlySpan<int> head, PlanLink? tail)
    {
        Vector128<int>[] frontier = track.Rules.OpenFrom(openFrom);
        PlanLink? first = null;
        PlanLink? last = null;
        long cost = 0;
        for (int position = 0; position < head.Length || (tail is not null && !track.Rules.IsNoLater(ref frontier[0], ref tail._before[0])); position++)
        {
            PlanLink link = new(position < head.Length ? head[position] : tail!.Job, [.. frontier]) { _costFromHere = -cost };
            if (position >= head.Length)
                tail = tail!.Next;
            cost += track.CostOf([link.Job], ref frontier[0]);
            first ??= link;
            first.Created++;
            last?.Next = link;
            last = link;
        }

        cost += tail?._costFromHere ?? 0;
        for (PlanLink? link = first; link is not null; link = link.Next)
            link._costFromHere += cost;
        last!.Next = tail;
        return first!;
    }

    /// <summary>An upper bound on the cost of an order behind a frontier, which it uses up. It gives up at <paramref name="enough"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long CostBehind(PlanLink? link, TrackProblem track, ref Vector128<int> frontier, long enough)
    {
        long cost = 0;
        for (; link is not null && cost < enough; link = link.Next)
        {
            if (track.Rules.IsNoLater(ref frontier, ref link._before[0]))
                return cost + link._costFromHere;
            ref Job job = ref track.Jobs[link.Job];
            cost += job.Cost.At(track.Rules.Send(job, ref frontier).Arrival);
        }

        return cost;
    }

    public int[] ToOrder(int count)
    {
        int[] order = new int[count];
        PlanLink? link = this;
        for (int position = 0; link is not null; link = link.Next)
            order[position++] = link.Job;
        return order;
    }
}
