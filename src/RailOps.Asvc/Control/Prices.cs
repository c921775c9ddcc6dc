namespace RailOps.Asvc;

/// <summary>What time and energy cost. The defaults are the study's, in Kč of 2010.</summary>
/// <param name="PassengerHour">An hour by which one passenger is late.</param>
/// <param name="Kwh">A kWh of traction work at the wheel.</param>
public sealed record Prices(double PassengerHour = 90, double Kwh = 2.6)
{
    /// <summary>The days that the study counts for a year.</summary>
    internal const int DaysInYear = 250;

    /// <summary>Scales an amount of some simulated trains to a day. A train outside the peak counts half.</summary>
    internal static double PerDay(double amount, int simulatedTrains, int peakTrains, int offPeakTrains) =>
        simulatedTrains == 0 ? 0 : amount / simulatedTrains * (peakTrains + (offPeakTrains / 2.0));
}
