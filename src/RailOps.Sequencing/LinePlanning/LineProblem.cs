using System.Runtime.CompilerServices;

namespace RailOps.Sequencing;

/// <summary>
/// A whole line as a time network, with an event for each departure and arrival. At rest it holds each train's own constraints, so its
/// times are those of each train alone. Every other rule is a choice between arcs, made only where the times break it.
/// </summary>
internal sealed class LineProblem
{
    private readonly int[] _endsTrain;

    public LineProblem(LineModel model, Commitments? commitments)
    {
        (Model, Commitments) = (model, commitments);
        Line line = model.Scenario.Line;
        Network = new TimeNetwork(2 * model.LegCount);
        Closures = [.. line.Sections.Select(section => line.Closures.Where(closure => closure.IsOn(section)).ToArray())];
        IsFixed = new bool[model.LegCount];
        _endsTrain = [.. Enumerable.Repeat(-1, Network.Times.Length)];
        for (int train = 0; train < model.TrainCount; train++)
        {
            _endsTrain[Arrival(model.LastLeg(train))] = train;
            AddTrain(train);
        }

        Alone = [.. Network.Times];
        Pins = new PinnedOrders(model, PinnedOrders.PairsOf(model, model.Scenario.Pins));
        Pins.RequireNoCycle();
        LowerBound = Cost(Enumerable.Range(0, model.TrainCount), Alone);
    }

    public LineModel Model { get; }

    public Commitments? Commitments { get; }

    public TimeNetwork Network { get; }

    /// <summary>The network's times at rest.</summary>
    public long[] Alone { get; }

    /// <summary>By leg, whether its times can no longer change. Rules that only such legs break are not held against a plan.</summary>
    public bool[] IsFixed { get; }

    /// <summary>By section.</summary>
    public Closure[][] Closures { get; }

    public PinnedOrders Pins { get; set; }

    /// <summary>Whether station tracks count. The published method is blind to them.</summary>
    public bool CountsTracks { get; set; } = true;

    /// <summary>Whether a train that would crawl through its first section waits at its start instead.</summary>
    public bool StartsLate { get; set; }

    /// <summary>The times of the best plan so far.</summary>
    public long[]? Best { get; private set; }

    public long BestCost { get; private set; } = CostCurve.Unreachable;

    public long LowerBound { get; set; }

    public static int Departure(int leg) => 2 * leg;

    public static int Arrival(int leg) => (2 * leg) + 1;

    public int TrainOf(int leg) => Model.Legs[leg].Train;

    public long Start(int train, long[] times) => times[Departure(Model.FirstLeg(train))];

    public long End(int train, long[] times) => times[Arrival(Model.LastLeg(train))];

    public long Cost(IEnumerable<int> trains, long[] times) => trains.Sum(train => Model.Costs[train].At((int)End(train, times)));

    public void Offer(long[] times)
    {
        long cost = Cost(Enumerable.Range(0, Model.TrainCount), times);
        if (cost < BestCost)
            (Best, BestCost) = ([.. times], cost);
    }

    public void Copy(IEnumerable<int> trains, long[] from, long[] to)
    {
        foreach (int train in trains)
            Array.Copy(from, Departure(Model.FirstLeg(train)), to, Departure(Model.FirstLeg(train)), 2 * (Model.LastLeg(train) - Model.FirstLeg(train) + 1));
    }

    /// <summary>What the network's changes since a mark cost, and a bit for each train that pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long CostSince(TimeNetwork.Mark mark, ref ulong payers)
    {
        long cost = 0;
        foreach (ref readonly TimeNetwork.Change change in Network.ChangesSince(mark))
        {
            if (_endsTrain[change.Event] is not (>= 0 and int train))
                continue;
            long more = Model.Costs[train].At((int)change.After) - Model.Costs[train].At((int)change.Before);
            cost += more;
            payers |= more > 0 ? 1UL << train : 0;
        }

        return cost;
    }

    /// <summary>What a remedy would cost, without keeping it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Try(in Remedy remedy, ref ulong payers)
    {
        TimeNetwork.Mark mark = Network.Now;
        long cost = remedy.ApplyTo(Network) ? CostSince(mark, ref payers) : CostCurve.Unreachable;
        Network.Undo(mark);
        return cost;
    }

    /// <summary>One leg behind another in their section. Opposing legs keep the crossing interval only if they share a track.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Remedy Follow(int ahead, int behind)
    {
        ref readonly Gap gap = ref Model.Intervals[Model.Legs[ahead].Section][Model.Legs[ahead].Type, Model.Legs[behind].Type];
        Remedy.Arc departure = gap.ArrivalToDeparture >= 0
            ? new(Arrival(ahead), Departure(behind), gap.ArrivalToDeparture)
            : new(Departure(ahead), Departure(behind), Math.Max(gap.DepartureToDeparture, 0));
        return new Remedy(Remedy.Way.Follow, ahead, behind, departure, gap.ArrivalToArrival >= 0 ? new(Arrival(ahead), Arrival(behind), gap.ArrivalToArrival) : departure);
    }

    private void AddTrain(int train)
    {
        Train booked = Model.Scenario.Trains[train];
        for (int leg = Model.FirstLeg(train), call = 0; leg <= Model.LastLeg(train); leg++, call++)
        {
            if (Commitments?.FixedRun(booked.Id, call) is { } run)
            {
                IsFixed[leg] = Network.Fix(Departure(leg), run.Departure) && Network.Fix(Arrival(leg), run.Arrival);
                continue;
            }

            int earliest = Math.Max(Model.Legs[leg].NotBefore, Commitments?.Now.Seconds ?? 0);
            foreach (Hold hold in booked.Holds.Where(hold => hold.Station == booked.Calls[call].Station))
                earliest = Math.Max(earliest, hold.Until.Seconds);
            Network.Link(Network.Origin, Departure(leg), earliest);
            Network.Link(Departure(leg), Arrival(leg), Model.Legs[leg].Run);
            if (call > 0)
                Network.Link(Arrival(leg - 1), Departure(leg), Model.Legs[leg].Dwell);
        }
    }
}
