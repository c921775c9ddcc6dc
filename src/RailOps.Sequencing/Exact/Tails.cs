using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// For each job, what it and the later jobs of its block cost at least when they run alone, and their best order where that is known.
/// Leaving trains out never makes a plan dearer, so these bound what is still to come behind any partial order.
/// </summary>
internal sealed class Tails(TrackProblem track)
{
    private readonly Job[] _jobs = track.Jobs;
    private readonly TrackRules _rules = track.Rules;

    public long[] Bounds { get; } = new long[track.Count];

    public PlanLink?[] Plans { get; } = new PlanLink?[track.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Bound(int from, int end) => from < end ? Bounds[from] : 0;

    /// <summary>Makes the bounds before <paramref name="known"/> count the jobs after them, and each job's own cost.</summary>
    public void Extend(int from, int known, int end)
    {
        for (int job = known - 1; job >= from; job--)
            Bounds[job] = Math.Max(Bounds[job], _jobs[job].CostAlone + Bound(job + 1, end));
    }

    /// <summary>What the unsent jobs cost at least: each of the nearer ones as if it went next, and the rest as a tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long StillToCome(ref Vector128<int> frontier, ReadOnlySpan<ushort> waiting, int next, int end, long enough)
    {
        long tail = Bound(next, end);
        long nearer = 0;
        foreach (int job in waiting)
        {
            nearer += _jobs[job].Cost.At(TrackRules.Earliest(_jobs[job], ref frontier).Arrival);
            if (nearer + tail >= enough)
                return enough;
        }

        long best = nearer + tail;
        for (int free = _rules.FreeFrom(ref frontier); next < end && _jobs[next].Ready < free && best < enough; next++)
        {
            nearer += _jobs[next].Cost.At(TrackRules.Earliest(_jobs[next], ref frontier).Arrival);
            best = Math.Max(best, nearer + Bound(next + 1, end));
        }

        return best;
    }
}
