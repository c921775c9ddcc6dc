using System.Runtime.CompilerServices;

namespace RailOps.Sequencing;

/// <summary>Known times that settle conflicts without a search, wherever all the trains in a conflict are of one part.</summary>
/// <param name="Times">The times, as in the network.</param>
/// <param name="Parts">By train, its part; negative for a train that is free.</param>
internal sealed record Guide(long[] Times, int[] Parts)
{
    /// <summary>The remedy that the known times keep, or -1 if the conflict is open. A surcharge always is, as it depends on all else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Settle(LineProblem problem, ReadOnlySpan<Remedy> remedies)
    {
        int part = Parts[problem.TrainOf(remedies[0].Behind)];
        int settled = -1;
        if (part < 0 || remedies[0].Kind == Remedy.Way.PaySurcharge)
            return -1;
        for (int index = remedies.Length - 1; index >= 0; index--)
        {
            if (Parts[problem.TrainOf(remedies[index].Behind)] != part || (remedies[index].Ahead >= 0 && Parts[problem.TrainOf(remedies[index].Ahead)] != part))
                return -1;
            if (remedies[index].HoldsIn(Times))
                settled = index;
        }

        return settled;
    }
}
