namespace RailOps;

/// <summary>What every search returns: its best result, and how good that is known to be.</summary>
public interface ISolution : IReport, IDrawable
{
    /// <summary>Whether it is proven best.</summary>
    SolveStatus Status { get; }

    /// <summary>Its points. Less is better.</summary>
    double Score { get; }

    /// <summary>No result scores less than this.</summary>
    double LowerBound { get; }

    /// <summary>The wall time of the whole call that made it.</summary>
    TimeSpan SearchTime { get; }
}
