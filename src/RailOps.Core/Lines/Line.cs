namespace RailOps;

/// <summary>A railway line. It is validated as part of a <see cref="Scenario"/>.</summary>
/// <param name="Stations">Two or more stations in line order.</param>
/// <param name="Sections">One section between each two neighbours, in the same order.</param>
public sealed record Line(ImmutableArray<Station> Stations, ImmutableArray<Section> Sections)
{
    /// <summary>The section that a plan's order refers to: the first with a single track, else the first.</summary>
    internal int OrderedSection
    {
        get
        {
            for (int section = 0; section < Sections.Length; section++)
            {
                if (Sections[section].Tracks == 1)
                    return section;
            }

            return 0;
        }
    }
}
