namespace RailOps.Intervals;

/// <summary>Plug-in: the actions between two trains, and how long each takes (technologické doby).</summary>
/// <remarks>Each step takes 0 to 1,440 minutes. Calls may come from several threads.</remarks>
public interface ITechnologyTimes
{
    /// <summary>The steps that make up r, p and d of one interval.</summary>
    IEnumerable<TechnologyStep> Steps(TechnologyCase situation);
}
