namespace RailOps.Tests;

/// <summary>Short ways to write small synthetic scenarios. Durations are minutes.</summary>
internal static class Make
{
    public static Duration Minutes(double minutes) => Duration.FromMinutes(minutes);

    public static Instant At(string time) => Instant.Parse(time);

    public static SectionRules Rules(double crossing = 1.5, double following = 2, double arrival = 3) =>
        new(new SectionIntervals(Minutes(crossing), Minutes(following), Minutes(arrival)));

    public static Section Section(SectionRules? rules = null, int tracks = 1) => new("A", "B", tracks, rules ?? Rules(), rules ?? Rules());

    /// <summary>A train over one section; <paramref name="way"/> is "AB" or "BA".</summary>
    public static Train Train(string id, string category, string way, string departure, double run, double surcharge = 0, StopKind stop = StopKind.None) =>
        new(id, category, [new(way[..1], null, At(departure), stop), new(way[1..], At(departure) + Minutes(run), null)]) { StartSurcharge = Minutes(surcharge) };

    public static Scenario Scenario(Section section, params Train[] trains) => new(new Line([new("A"), new("B")], [section]), trains);

    public static Scenario Scenario(params Train[] trains) => Scenario(Section(), trains);

    public static PlannedTrain Of(this Plan plan, string id) => plan.Trains.Single(train => train.Id == id);

    public static string Times(this PlannedTrain train) =>
        string.Join(' ', train.Calls.SelectMany(call => new[] { call.Arrival, call.Departure }).OfType<Instant>());

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
