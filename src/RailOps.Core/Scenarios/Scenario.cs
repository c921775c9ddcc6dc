using System.Security.Cryptography;
using System.Text;

namespace RailOps;

/// <summary>A line, its trains and their current delays. It is immutable, and valid once constructed.</summary>
[TypeFormatterSource]
public sealed class Scenario : IReport, IDrawable
{
    /// <summary>Creates and validates a scenario.</summary>
    /// <param name="line">The stations and sections.</param>
    /// <param name="trains">Up to 50,000 trains.</param>
    /// <param name="categories">A railway's own categories. They add to <see cref="Category.Standard"/>, or replace those of the same name.</param>
    /// <param name="pins">Orders that a dispatcher has fixed.</param>
    /// <exception cref="InvalidInputException">Anything in it is wrong.</exception>
    public Scenario(Line line, IEnumerable<Train> trains, IEnumerable<Category>? categories = null, IEnumerable<Pin>? pins = null)
        : this(line, [.. trains], [.. categories ?? []], [.. pins ?? []], new ProblemList())
    {
    }

    internal Scenario(Line line, ImmutableArray<Train> trains, ImmutableArray<Category> ownCategories, ImmutableArray<Pin> pins, ProblemList problems)
    {
        ArgumentNullException.ThrowIfNull(line);
        Line = line;
        Trains = trains;
        Pins = pins;
        OwnCategories = ownCategories;
        Categories = WithStandard(ownCategories);
        ScenarioValidator validator = new(this, problems);
        problems.ThrowIfAny();
        StationIndexes = validator.Stations;
        TrainIndexes = validator.Trains;
        Itineraries = [.. trains.Select(train => new Itinerary(train, validator.Categories[train.Category], line, StationIndexes))];
        validator.CheckPins(this);
        problems.ThrowIfAny();
        IsOneSection = line is { Sections.Length: 1, Closures.IsEmpty: true } && pins.IsEmpty && trains.All(train => train is { Calls.Length: 2, Holds.IsEmpty: true });
    }

    /// <summary>A title for tables and pictures.</summary>
    public string? Name { get; init; }

    /// <summary>The stations and sections.</summary>
    public Line Line { get; }

    /// <summary>The timetable, with current delays.</summary>
    public ImmutableArray<Train> Trains { get; }

    /// <summary>Every category that a train may have: the scenario's own, then the standard ones.</summary>
    public ImmutableArray<Category> Categories { get; }

    /// <summary>Orders that a dispatcher has fixed.</summary>
    public ImmutableArray<Pin> Pins { get; }

    /// <summary>Whether each train runs once through one section and nothing else binds it, so that an order decides all times.</summary>
    internal bool IsOneSection { get; }

    /// <summary>The scenario without the trains that are left out for want of consent.</summary>
    internal Scenario Running => field ??= Itineraries.All(itinerary => itinerary.Runs) ? this : WithTrains(Itineraries.Where(itinerary => itinerary.Runs).Select(itinerary => itinerary.Train));

    /// <summary>A short hash of the content, by which a plan knows that nothing has changed.</summary>
    internal string Fingerprint => field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(ToJson())), 0, 8);

    internal ImmutableArray<Category> OwnCategories { get; }

    internal IReadOnlyDictionary<string, int> StationIndexes { get; }

    internal IReadOnlyDictionary<string, int> TrainIndexes { get; }

    /// <summary>For each train, its names resolved once, so that planning looks nothing up.</summary>
    internal ImmutableArray<Itinerary> Itineraries { get; }

    /// <summary>Reads a <c>railops-scenario/1</c> file.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or anything in it is wrong.</exception>
    public static Scenario Load(string path) => TextFile.Load(path, Parse);

    /// <summary>Reads <c>railops-scenario/1</c> JSON.</summary>
    /// <exception cref="InvalidInputException">Anything in it is wrong.</exception>
    public static Scenario Parse(string json) => ScenarioReader.Read(json);

    /// <summary>The scenario as <c>railops-scenario/1</c> JSON.</summary>
    public string ToJson() => ScenarioWriter.Write(this);

    /// <summary>A row for each train.</summary>
    public ResultTable ToTable() => ScenarioView.Table(this, [ScenarioView.Summary(this)]);

    /// <summary>The booked timetable as a time-distance graph.</summary>
    public string ToSvg() => ScenarioView.Graph(this);

    /// <summary>Its line and number of trains in a sentence.</summary>
    public override string ToString() => ScenarioView.Summary(this);

    /// <summary>The same scenario with another delay for one train.</summary>
    /// <exception cref="InvalidInputException">There is no such train, or the delay is out of range.</exception>
    public Scenario WithDelay(string train, Duration delay) => TrainIndexes.TryGetValue(train, out int index)
        ? WithTrains(Trains.SetItem(index, Trains[index] with { Delay = delay }))
        : throw new InvalidInputException("train", UserText.Unknown("train", train, TrainIndexes.Keys));

    /// <summary>The same scenario with another tolerance (HKP) for one category in every section, by default in both directions.</summary>
    /// <exception cref="InvalidInputException">There is no such category, or the tolerance is out of range.</exception>
    public Scenario WithTolerance(string category, Duration tolerance, Direction? direction = null)
    {
        category = Categories.FirstOrDefault(known => known.Name.Equals(category, StringComparison.OrdinalIgnoreCase))?.Name
            ?? throw new InvalidInputException("category", UserText.Unknown("category", category, Categories.Select(known => known.Name)));
        return WithLine(Line with
        {
            Sections = [.. Line.Sections.Select(section => section with
            {
                Forward = direction == Direction.Backward ? section.Forward : Changed(section.Forward),
                Backward = direction == Direction.Forward ? section.Backward : Changed(section.Backward),
            })],
        });

        SectionRules Changed(SectionRules rules) => rules with { Tolerance = rules.Tolerance.SetItem(category, tolerance) };
    }

    /// <summary>The same scenario with other trains. Pins forget the trains that are gone.</summary>
    public Scenario WithTrains(IEnumerable<Train> trains)
    {
        ImmutableArray<Train> all = [.. trains];
        HashSet<string> ids = Pins.IsEmpty ? [] : [.. all.Select(train => train.Id)];
        IEnumerable<Pin> pins = Pins.Select(pin => pin with { Order = pin.Order.RemoveAll(id => !ids.Contains(id)) }).Where(pin => pin.Order.Length > 1);
        return new Scenario(Line, all, OwnCategories, pins) { Name = Name };
    }

    /// <summary>The same scenario with other pins.</summary>
    public Scenario WithPins(params IEnumerable<Pin> pins) => new(Line, Trains, OwnCategories, pins) { Name = Name };

    /// <summary>The same scenario on another line.</summary>
    public Scenario WithLine(Line line) => new(line, Trains, OwnCategories, Pins) { Name = Name };

    internal static ImmutableArray<Category> WithStandard(ImmutableArray<Category> own) =>
        [.. own.Concat(Category.Standard).DistinctBy(category => category.Name, StringComparer.OrdinalIgnoreCase)];
}
