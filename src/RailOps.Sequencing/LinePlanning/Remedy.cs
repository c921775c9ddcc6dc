using System.Runtime.CompilerServices;

namespace RailOps.Sequencing;

/// <summary>One way out of a conflict: one or two arcs of the time network.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Ahead">The leg that goes first, or -1 if no other train is involved.</param>
/// <param name="Behind">The leg that gives way.</param>
/// <param name="First">An arc.</param>
/// <param name="Second">Another arc, or the same.</param>
internal readonly record struct Remedy(Remedy.Way Kind, int Ahead, int Behind, Remedy.Arc First, Remedy.Arc Second)
{
    public Remedy(Way kind, int ahead, int behind, Arc only)
        : this(kind, ahead, behind, only, only)
    {
    }

    public enum Way
    {
        /// <summary>Follow another train through a section.</summary>
        Follow,

        /// <summary>Arrive once another train has left its station track.</summary>
        AwaitTrack,

        AfterClosure,
        PaySurcharge,

        /// <summary>Arrive later, so as not to be impeded in the next section.</summary>
        RunThrough,

        /// <summary>Pass a station whose tracks do not hold the train.</summary>
        DoNotStop,

        BeforeClosure,
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HoldsIn(long[] times) => times[First.To] >= times[First.From] + First.Gap && times[Second.To] >= times[Second.From] + Second.Gap;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ApplyTo(TimeNetwork network) => network.Link(First.From, First.To, First.Gap) && (Second == First || network.Link(Second.From, Second.To, Second.Gap));

    public readonly record struct Arc(int From, int To, int Gap);
}
