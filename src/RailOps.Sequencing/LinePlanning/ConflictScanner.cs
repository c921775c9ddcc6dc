using System.Runtime.CompilerServices;
using static RailOps.Sequencing.LineProblem;

namespace RailOps.Sequencing;

/// <summary>Finds the rules that given times break among some trains, each with its remedies.</summary>
internal sealed class ConflictScanner
{
    private readonly LineProblem _problem;
    private readonly LineModel _model;
    private readonly StationScanner _stations;
    private readonly List<int>[] _bySection;
    private readonly bool[] _isSingle;
    private readonly int[] _slots;
    private readonly bool[] _isActive;

    public ConflictScanner(LineProblem problem)
    {
        (_problem, _model) = (problem, problem.Model);
        _stations = new StationScanner(problem);
        _bySection = [.. _model.Scenario.Line.Sections.Select(_ => new List<int>())];
        _isSingle = [.. _model.Scenario.Line.Sections.Select(section => section.Tracks == 1)];
        _slots = new int[_model.LegCount];
        _isActive = new bool[_model.LegCount];
    }

    /// <summary>The legs of the trains that are looked at, by their departures alone.</summary>
    public int[] Legs { get; private set; } = [];

    public void Focus(IEnumerable<int> trains)
    {
        foreach (int leg in Legs)
        {
            _isActive[leg] = false;
            _bySection[_model.Legs[leg].Section].Clear();
        }

        List<long> keys = [];
        foreach (int train in trains)
        {
            for (int leg = _model.FirstLeg(train); leg <= _model.LastLeg(train); leg++)
                keys.Add((_problem.Alone[Departure(leg)] << 32) + leg);
        }

        keys.Sort();
        Legs = [.. keys.Select(key => (int)key)];
        foreach (int leg in Legs)
        {
            List<int> section = _bySection[_model.Legs[leg].Section];
            (_slots[leg], _isActive[leg]) = (section.Count, true);
            section.Add(leg);
        }

        _stations.Focus(Legs);
    }

    /// <summary>Adds every conflict once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ScanAll(long[] times, ConflictList found)
    {
        foreach (int leg in Legs)
            ScanSection(leg, times, lag: null, found);
        if (_problem.CountsTracks)
            _stations.ScanAll(times, found);
    }

    /// <summary>Adds one leg's conflicts, given that no train is more than <paramref name="lag"/> behind its times alone.</summary>
    public void Scan(int leg, long[] times, long lag, ConflictList found)
    {
        ScanSection(leg, times, lag, found);
        if (_problem.CountsTracks)
            _stations.Scan(leg, times, lag, found);
    }

    /// <summary>Where a conflict is, in words.</summary>
    public string PlaceOf(in Remedy remedy) => remedy.Kind is Remedy.Way.AwaitTrack or Remedy.Way.DoNotStop
        ? _model.Scenario.Line.Stations[_model.EndOf(remedy.Behind)].Name
        : _model.Scenario.Line.Sections[_model.Legs[remedy.Behind].Section].Name;

    private static bool Overlaps(int leg, Closure closure, long[] times) => times[Departure(leg)] < closure.End.Seconds && times[Arrival(leg)] > closure.Start.Seconds;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanSection(int leg, long[] times, long? lag, ConflictList found)
    {
        int section = _model.Legs[leg].Section;
        if (!_problem.IsFixed[leg])
            ScanSurcharge(leg, times, found);
        if (_problem.Closures[section].Length > 0 && !_problem.IsFixed[leg])
            ScanClosures(leg, times, found);
        if (_problem.Pins.Of(leg) is { } pins)
            ScanPins(leg, pins, times, isComplete: lag is not null, found);

        // Nobody runs earlier than alone, so the sorted list says where to stop looking.
        List<int> legs = _bySection[section];
        long[] alone = _problem.Alone;
        int reach = _model.Intervals[section].Longest;
        for (int slot = _slots[leg] + 1; slot < legs.Count && alone[Departure(legs[slot])] < times[Arrival(leg)] + reach; slot++)
            ScanPair(leg, legs[slot], times, reach, found);
        for (int slot = _slots[leg] - 1; lag is not null && slot >= 0 && alone[Departure(legs[slot])] + lag + reach > times[Departure(leg)]; slot--)
            ScanPair(legs[slot], leg, times, reach, found);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScanPair(int one, int other, long[] times, int reach, ConflictList found)
    {
        if (times[Departure(other)] >= times[Arrival(one)] + reach || times[Departure(one)] >= times[Arrival(other)] + reach)
            return;
        ref Leg first = ref _model.Legs[one];
        ref Leg second = ref _model.Legs[other];
        (int Leg, Closure? Closure) diverted = default;
        if (first.Train == second.Train || (first.Direction != second.Direction && !_isSingle[first.Section] && (diverted = Diverted(one, other, times)).Closure is null))
            return;
        Remedy inOrder = _problem.Follow(one, other);
        if (inOrder.HoldsIn(times))
            return;
        Remedy reversed = _problem.Follow(other, one);
        if (reversed.HoldsIn(times) || (_problem.IsFixed[one] && _problem.IsFixed[other]))
            return;
        found.Add(inOrder);
        found.Add(reversed);
        if (diverted.Closure is not null)
            AddAvoiding(diverted.Leg, diverted.Closure, found);
        found.Close();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScanSurcharge(int index, long[] times, ConflictList found)
    {
        ref Leg leg = ref _model.Legs[index];
        if (leg.Surcharge == 0 || times[Arrival(index)] >= times[Departure(index)] + leg.Run + leg.Surcharge)
            return;
        bool isFirst = index == _model.FirstLeg(leg.Train);
        if (times[Arrival(index)] <= (isFirst ? leg.NotBefore : times[Arrival(index - 1)]) + leg.Run)
            return;
        found.Add(new Remedy(Remedy.Way.PaySurcharge, -1, index, new(Departure(index), Arrival(index), leg.Run + leg.Surcharge)));
        if (!isFirst)
            found.Add(new Remedy(Remedy.Way.RunThrough, -1, index, new(Arrival(index), Arrival(index - 1), -leg.Run)));
        found.Close();
    }

    private void ScanPins(int leg, List<(int Ahead, int Behind)> pins, long[] times, bool isComplete, ConflictList found)
    {
        foreach ((int ahead, int behind) in pins)
        {
            // The order of entry is enough: where the two share a track, their own conflict then has one remedy left.
            Remedy pinned = _model.Legs[ahead].Direction == _model.Legs[behind].Direction || _isSingle[_model.Legs[leg].Section]
                ? _problem.Follow(ahead, behind)
                : new Remedy(Remedy.Way.Follow, ahead, behind, new(Departure(ahead), Departure(behind), 0));
            if ((isComplete || leg == behind) && _isActive[ahead] && _isActive[behind] && !(_problem.IsFixed[ahead] && _problem.IsFixed[behind]) && !pinned.HoldsIn(times))
            {
                found.Add(pinned);
                found.Close();
            }
        }
    }

    /// <summary>A run needs one track that is open for all of it.</summary>
    private void ScanClosures(int leg, long[] times, ConflictList found)
    {
        int section = _model.Legs[leg].Section;
        (Closure? forward, Closure? backward) = (null, null);
        foreach (Closure closure in _problem.Closures[section])
        {
            if (!Overlaps(leg, closure, times))
                continue;
            bool isBlockade = closure.Track == ClosedTrack.Both || _isSingle[section];
            (forward, backward) = (isBlockade || closure.Track == ClosedTrack.Forward ? closure : forward, isBlockade || closure.Track == ClosedTrack.Backward ? closure : backward);
            if (forward is null || backward is null)
                continue;
            AddAvoiding(leg, forward, found);
            if (!isBlockade)
                AddAvoiding(leg, backward, found);
            found.Close();
            return;
        }
    }

    /// <summary>One of two opposing legs whose own track is closed, if there is one.</summary>
    private (int Leg, Closure? Closure) Diverted(int one, int other, long[] times)
    {
        foreach (Closure closure in _problem.Closures[_model.Legs[one].Section])
        {
            int leg = (closure.Track == ClosedTrack.Forward) == (_model.Legs[one].Direction == Direction.Forward) ? one : other;
            if (closure.Track != ClosedTrack.Both && Overlaps(leg, closure, times))
                return (leg, closure);
        }

        return default;
    }

    private void AddAvoiding(int leg, Closure closure, ConflictList found)
    {
        found.Add(new Remedy(Remedy.Way.AfterClosure, -1, leg, new(_problem.Network.Origin, Departure(leg), closure.End.Seconds)));
        found.Add(new Remedy(Remedy.Way.BeforeClosure, -1, leg, new(Arrival(leg), _problem.Network.Origin, -closure.Start.Seconds)));
    }
}
