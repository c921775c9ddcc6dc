namespace RailOps;

/// <summary>A train's times at one station, whether it stops or passes.</summary>
/// <param name="Station">The station's name.</param>
/// <param name="Arrival">Absent at the train's first call.</param>
/// <param name="Departure">Absent at the train's last call.</param>
/// <param name="Stop">The kind of booked stop.</param>
public readonly record struct Call(string Station, Instant? Arrival, Instant? Departure, StopKind Stop = StopKind.None)
{
    /// <summary>Most calls have none of these, and the planner copies calls, so they are kept apart.</summary>
    private readonly Details? _details;

    /// <summary>In a plan, its track at a station that lists its tracks.</summary>
    public string? Track { get; init; }

    /// <summary>
    /// The running time without its reserve, for the run that ends here. A late train makes up time with it, but the
    /// run neither begins nor ends before its booked time.
    /// </summary>
    public Duration? LeastRun
    {
        get => _details?.LeastRun;
        init => _details = (Known with { LeastRun = value }).OrNull();
    }

    /// <summary>The dwell that a late train needs at a passenger or service stop, in place of the booked one.</summary>
    public Duration? LeastDwell
    {
        get => _details?.LeastDwell;
        init => _details = (Known with { LeastDwell = value }).OrNull();
    }

    /// <summary>When it arrived. Every plan has this time.</summary>
    public Instant? ActualArrival
    {
        get => _details?.ActualArrival;
        init => _details = (Known with { ActualArrival = value }).OrNull();
    }

    /// <summary>When it left. Every plan has this time.</summary>
    public Instant? ActualDeparture
    {
        get => _details?.ActualDeparture;
        init => _details = (Known with { ActualDeparture = value }).OrNull();
    }

    /// <summary>It arrives no sooner than this, as when it runs slowly.</summary>
    public Instant? ExpectedArrival
    {
        get => _details?.ExpectedArrival;
        init => _details = (Known with { ExpectedArrival = value }).OrNull();
    }

    /// <summary>It leaves no sooner than this, as when it has broken down.</summary>
    public Instant? ExpectedDeparture
    {
        get => _details?.ExpectedDeparture;
        init => _details = (Known with { ExpectedDeparture = value }).OrNull();
    }

    /// <summary>Whether it has nothing but booked times and a kind of stop.</summary>
    internal bool IsPlain => _details is null;

    internal bool HasReport => (ActualArrival ?? ActualDeparture ?? ExpectedArrival ?? ExpectedDeparture) is not null;

    /// <summary>Whether it has a dwell to keep. A train that leaves such a stop pays no start surcharge.</summary>
    internal bool Dwells => Stop is StopKind.Passenger or StopKind.Service;

    private Details Known => _details ?? Details.None;

    /// <summary>The same call without least times and reports.</summary>
    internal Call Plain() => new(Station, Arrival, Departure, Stop);

    private sealed record Details
    {
        public static Details None { get; } = new();

        public Duration? LeastRun { get; init; }

        public Duration? LeastDwell { get; init; }

        public Instant? ActualArrival { get; init; }

        public Instant? ActualDeparture { get; init; }

        public Instant? ExpectedArrival { get; init; }

        public Instant? ExpectedDeparture { get; init; }

        /// <summary>Having no details has one form only, so that equal calls compare equal.</summary>
        public Details? OrNull() => this == None ? null : this;
    }
}
