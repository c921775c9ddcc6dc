namespace RailOps.Sequencing;

/// <summary>Fills a section's interval table from a plug-in, merging train types that turn out alike: the searches slow down with each type.</summary>
internal static class PairwiseIntervals
{
    private const int MostTypes = 1024;

    public static void Fill(IntervalTable table, IIntervalSource source, LineModel model, List<int> legs)
    {
        List<List<int>> types = GroupByType(source, model, legs);
        int count = types.Count;
        bool isShared = model.Scenario.Line.CanBeShared(model.Legs[legs[0]].Section);
        Gap?[,] gaps = new Gap?[count, count];
        for (int first = 0; first < count; first++)
        {
            for (int second = 0; second < count; second++)
            {
                // A train keeps no interval behind itself, so a type of one train has no gap of its own.
                if (first != second || types[first].Exists(leg => model.Legs[leg].Train != model.Legs[types[first][0]].Train))
                    gaps[first, second] = Ask(source, model.RunOf(types[first][0]), model.RunOf(types[second][^1]), isShared);
            }
        }

        List<int> kept = [];
        for (int type = 0; type < count; type++)
        {
            int merged = kept.FindIndex(other => DirectionOf(other) == DirectionOf(type) && AreAlike(gaps, other, type));
            if (merged >= 0)
                gaps[kept[merged], kept[merged]] = gaps[kept[merged], type];
            else
                kept.Add(type);
            foreach (int leg in types[type])
                model.Legs[leg].Type = merged >= 0 ? merged : kept.Count - 1;
        }

        Gap unused = new(Gap.None, Gap.None, Gap.None);
        table.Use(kept.Count, [.. kept.SelectMany(first => kept.Select(second => gaps[first, second] ?? unused))]);

        Direction DirectionOf(int type) => model.Legs[types[type][0]].Direction;
    }

    private static List<List<int>> GroupByType(IIntervalSource source, LineModel model, List<int> legs)
    {
        List<List<int>> types = [.. legs
            .GroupBy(leg => (model.Legs[leg].Direction, PluginException.Guard(source, model.RunOf(leg), static (plugin, run) => plugin.TypeOf(run))))
            .Select(group => group.ToList())];
        return types.Count <= MostTypes
            ? types
            : throw new PluginException(source, $"has {types.Count} train types in one section, and the limit is {MostTypes}. Group the trains with TypeOf.");
    }

    private static Gap Ask(IIntervalSource source, SectionRun first, SectionRun second, bool isShared) =>
        Gap.Of(PluginCalls.Intervals(source, first, second), first.Section, isShared, first.Direction == second.Direction);

    private static bool AreAlike(Gap?[,] gaps, int one, int other)
    {
        Gap? mutual = gaps[one, other];
        if (gaps[other, one] != mutual || (gaps[one, one] ?? mutual) != mutual || (gaps[other, other] ?? mutual) != mutual)
            return false;
        for (int third = 0; third < gaps.GetLength(0); third++)
        {
            if (third != one && third != other && (gaps[one, third] != gaps[other, third] || gaps[third, one] != gaps[third, other]))
                return false;
        }

        return true;
    }
}
