namespace RailOps;

/// <summary>
/// Says that a train is worked by the unit of an earlier one (obrat soupravy). The unit holds a station track in
/// between. The link lapses if the earlier train does not run, or ends elsewhere.
/// </summary>
/// <param name="Train">The id of the train that brings the unit.</param>
/// <param name="Turnaround">The least time from that train's last arrival until this one is ready.</param>
public readonly record struct UnitLink(string Train, Duration Turnaround);
