namespace RailOps.Intervals;

/// <summary>One train on a station track.</summary>
/// <param name="Visit">The train, with its booked track.</param>
/// <param name="Track">Its track in this plan.</param>
/// <param name="Lead">How long before its arrival its route is prepared.</param>
/// <param name="Lag">How long after its departure the track is cleared and released.</param>
public sealed record TrackOccupation(StationVisit Visit, string Track, Duration Lead, Duration Lag)
{
    internal int FromSeconds => Visit.Arrival.Seconds - Lead.Seconds;

    internal int UntilSeconds => Visit.Departure.Seconds + Lag.Seconds;
}
