namespace RailOps.Samples;

/// <summary>The vendor's own settings. The values in appsettings.json are examples, and no railway's rules.</summary>
public sealed class VendorOptions
{
    public string Scenario { get; set; } = "";

    public string Area { get; set; } = "";

    /// <summary>What a freight train's delay counts, against a passenger train's.</summary>
    public double FreightWeight { get; set; }

    /// <summary>What is added to the intervals behind a freight train.</summary>
    public TimeSpan BehindFreight { get; set; }

    /// <summary>How long before a train is expected its route is due, at the latest.</summary>
    public TimeSpan RouteLead { get; set; }
}
