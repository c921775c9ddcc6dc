using System.Text.Json;

namespace RailOps;

/// <summary>Writes <c>railops-scenario/1</c>.</summary>
internal static class ScenarioWriter
{
    public static string Write(Scenario scenario) => JsonOutput.Document(json =>
    {
        json.Put("format", ScenarioReader.Format);
        json.Put("name", scenario.Name);
        if (!scenario.OwnCategories.IsEmpty)
            json.PutObjects("categories", scenario.OwnCategories, WriteCategory);
        json.PutObjects("stations", scenario.Line.Stations, WriteStation);
        json.PutObjects("sections", scenario.Line.Sections, WriteSection);
        json.PutObjects("trains", scenario.Trains, WriteTrain);
    });

    public static void WriteCall(Utf8JsonWriter json, Call call)
    {
        json.Put("station", call.Station);
        json.Put("arrival", call.Arrival);
        json.Put("departure", call.Departure);
        json.Put("stop", call.Stop == StopKind.None ? null : JsonOutput.NameOf(call.Stop));
    }

    private static void WriteCategory(Utf8JsonWriter json, Category category)
    {
        json.Put("name", category.Name);
        json.Put("rank", category.Rank);
        json.WriteBoolean("passenger", category.IsPassenger);
    }

    private static void WriteStation(Utf8JsonWriter json, Station station)
    {
        json.Put("name", station.Name);
        json.Put("code", station.Code);
        json.Put("km", station.Km);
        json.Put("tracks", station.Tracks);
        if (station.Reoccupation != Duration.Zero)
            json.Put("reoccupation", station.Reoccupation);
    }

    private static void WriteSection(Utf8JsonWriter json, Section section)
    {
        json.Put("from", section.From);
        json.Put("to", section.To);
        json.Put("tracks", section.Tracks);
        if (section.WholeSection)
            json.WriteBoolean("wholeSection", true);
        json.PutObject("forward", () => WriteRules(json, section, section.Forward));
        json.PutObject("backward", () => WriteRules(json, section, section.Backward));
    }

    private static void WriteRules(Utf8JsonWriter json, Section section, SectionRules rules)
    {
        if (section.Tracks == 1 || rules.Intervals.Crossing != Duration.Zero)
            json.Put("crossing", rules.Intervals.Crossing);
        json.Put("following", rules.Intervals.Following);
        json.Put("arrival", rules.Intervals.Arrival);
        WriteByCategory(json, "tolerance", rules.Tolerance);
        WriteByCategory(json, "supplement", rules.Supplement);
    }

    private static void WriteByCategory(Utf8JsonWriter json, string name, ImmutableDictionary<string, Duration> values)
    {
        if (values.IsEmpty)
            return;
        json.WriteStartObject(name);
        foreach ((string category, Duration value) in values.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            json.Put(category, value);
        json.WriteEndObject();
    }

    private static void WriteTrain(Utf8JsonWriter json, Train train)
    {
        json.Put("id", train.Id);
        json.Put("category", train.Category);
        if (train.Delay != Duration.Zero)
            json.Put("delay", train.Delay);
        json.Put("startSurcharge", train.StartSurcharge);
        json.Put("locomotive", train.Locomotive);
        json.Put("mass", train.Mass);
        json.Put("actualMass", train.ActualMass);
        json.PutObjects("calls", train.Calls, WriteCall);
    }
}
