using System.Runtime.CompilerServices;

namespace RailOps.Sequencing;

/// <summary>A train that waits for its turn on one track. Times are seconds.</summary>
internal struct Job
{
    public CostCurve Cost;
    public int Ready;
    public int Run;
    public int ImpededRun;
    public int Type;
    public Direction Direction;
    public int Leg;

    public readonly long CostAlone => Cost.At(Ready + Run);

    public static Job Of(LineModel model, int leg, int ready, in CostCurve cost)
    {
        ref Leg source = ref model.Legs[leg];
        return new Job
        {
            Cost = cost,
            Ready = ready,
            Run = source.Run,
            ImpededRun = source.Run + source.Surcharge,
            Type = source.Type,
            Direction = source.Direction,
            Leg = leg,
        };
    }

    /// <summary>The earliest run behind the given limits. A train that cannot run as if alone is impeded, and pays its surcharge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Passage Earliest(int departureLimit, int arrivalLimit)
    {
        int departure = Math.Max(Ready, departureLimit);
        int alone = Ready + Run;
        bool isImpeded = (departureLimit > Ready) | (arrivalLimit > alone);
        return new Passage(departure, isImpeded ? Math.Max(departure + ImpededRun, arrivalLimit) : alone);
    }
}
