using System.Runtime.CompilerServices;
using static RailOps.Sequencing.LineProblem;

namespace RailOps.Sequencing;

/// <summary>Finds where stations hold more trains than they can. A stay is named by the leg that arrives.</summary>
internal sealed class StationScanner
{
    private readonly LineProblem _problem;
    private readonly LineModel _model;
    private readonly ImmutableArray<Station> _stations;
    private readonly List<int>[] _byStation;
    private readonly int[] _clearing;
    private readonly int[] _tracks;
    private readonly int[] _slots;
    private readonly List<int> _near = [];
    private readonly List<int> _inside = [];

    public StationScanner(LineProblem problem)
    {
        (_problem, _model, _stations) = (problem, problem.Model, problem.Model.Scenario.Line.Stations);
        _byStation = [.. _stations.Select(_ => new List<int>())];
        _clearing = [.. _stations.Select(station => Math.Max(1, station.Reoccupation.Seconds))];
        _tracks = [.. _stations.Select(station => station.Tracks ?? 0)];
        _slots = new int[_model.LegCount];
    }

    public void Focus(int[] legs)
    {
        foreach (List<int> stays in _byStation)
            stays.Clear();
        foreach (int leg in legs.Where(IsStay).OrderBy(leg => _problem.Alone[Arrival(leg)]))
        {
            _slots[leg] = _byStation[_model.EndOf(leg)].Count;
            _byStation[_model.EndOf(leg)].Add(leg);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ScanAll(long[] times, ConflictList found)
    {
        for (int station = 0; station < _byStation.Length; station++)
        {
            int before = found.Count;
            _near.Clear();
            _near.AddRange(_byStation[station]);
            if (_near.Count > _tracks[station])
                Sweep(station, times, -1, found);
            if (found.Count == before && !_stations[station].TrackList.IsEmpty)
                ScanListed(station, times, found);
        }
    }

    /// <summary>Adds a conflict of the stay after one leg, if it has one.</summary>
    public void Scan(int leg, long[] times, long lag, ConflictList found)
    {
        if (!IsStay(leg))
            return;
        (int station, int before) = (_model.EndOf(leg), found.Count);
        bool isListed = !_stations[station].TrackList.IsEmpty;
        (long from, long until) = (times[Arrival(leg)], Freed(leg, station, times));
        List<int> stays = _byStation[station];
        for (long width = -1; width < until - from;)
        {
            // Listed tracks are chosen for a whole chain of overlapping stays, so the span grows until it holds the chain.
            width = isListed ? until - from : long.MaxValue;
            _near.Clear();
            int slot = _slots[leg];
            while (slot > 0 && _problem.Alone[Arrival(stays[slot - 1])] + lag + _clearing[station] > from)
                slot--;
            for (; slot < stays.Count && _problem.Alone[Arrival(stays[slot])] < until; slot++)
            {
                if (times[Arrival(stays[slot])] >= until || Freed(stays[slot], station, times) <= from)
                    continue;
                _near.Add(stays[slot]);
                if (isListed)
                    (from, until) = (Math.Min(from, times[Arrival(stays[slot])]), Math.Max(until, Freed(stays[slot], station, times)));
            }
        }

        if (_near.Count > _tracks[station])
            Sweep(station, times, leg, found);
        if (isListed && found.Count == before)
            ScanListed(station, times, found);
    }

    /// <summary>By leg, a track for each stay at a station that lists its tracks. The times must have no conflict.</summary>
    public string?[] AssignTracks(long[] times)
    {
        string?[] names = new string?[_model.LegCount];
        foreach ((int station, List<int> stays) in _byStation.Index().Where(entry => !_stations[entry.Index].TrackList.IsEmpty))
        {
            foreach (List<int> chain in Chains(stays, station, times))
            {
                foreach ((int stay, int track) in chain.Zip(Assign(chain, station, times) ?? []))
                    names[stay] = _stations[station].TrackList[track].Name;
            }
        }

        return names;
    }

    private bool IsOver(int stay) => _problem.IsFixed[stay + 1];

    private bool IsStay(int leg) => leg != _model.LastLeg(_model.Legs[leg].Train) && _tracks[_model.EndOf(leg)] > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Freed(int leg, int station, long[] times) => times[Departure(leg + 1)] + _clearing[station];

    /// <summary>Goes through the near stays by arrival. Of more trains than tracks, some one must come after another has gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int station, long[] times, int only, ConflictList found)
    {
        for (int index = 1; index < _near.Count; index++)
        {
            (int stay, int slot) = (_near[index], index);
            for (; slot > 0 && times[Arrival(_near[slot - 1])] > times[Arrival(stay)]; slot--)
                _near[slot] = _near[slot - 1];
            _near[slot] = stay;
        }

        _inside.Clear();
        foreach (int stay in _near)
        {
            for (int index = _inside.Count - 1; index >= 0; index--)
            {
                if (Freed(_inside[index], station, times) <= times[Arrival(stay)] || _problem.TrainOf(_inside[index]) == _problem.TrainOf(stay))
                    _inside.RemoveAt(index);
            }

            _inside.Add(stay);
            if (_inside.Count <= _tracks[station] || _inside.TrueForAll(IsOver))
                continue;
            AddSeparating(_inside, station, times, found);
            found.Close();
            if (only >= 0)
                return;
            _inside.RemoveAt(_inside.Count - 1);
        }
    }

    /// <summary>Finds stays that no choice of tracks suits, and makes them as few as can be.</summary>
    private void ScanListed(int station, long[] times, ConflictList found)
    {
        foreach (List<int> chain in Chains(_near, station, times).Where(chain => Assign(chain, station, times) is null))
        {
            foreach (int stay in chain.ToArray())
            {
                if (Assign(chain.FindAll(other => other != stay), station, times) is null)
                    chain.Remove(stay);
            }

            AddSeparating(chain, station, times, found);
            foreach (int stay in chain.Where(stay => times[Departure(stay + 1)] > times[Arrival(stay)] || chain.Count == 1))
                found.Add(new Remedy(Remedy.Way.DoNotStop, -1, stay, new(Departure(stay + 1), Arrival(stay), IsPassengerStop(stay) ? 1 : 0)));
            found.Close();
        }
    }

    private void AddSeparating(List<int> stays, int station, long[] times, ConflictList found)
    {
        foreach (int ahead in stays)
        {
            foreach (int behind in stays)
            {
                if (_problem.TrainOf(ahead) != _problem.TrainOf(behind) && times[Arrival(behind)] < Freed(ahead, station, times) && times[Arrival(ahead)] < Freed(behind, station, times))
                    found.Add(new Remedy(Remedy.Way.AwaitTrack, ahead, behind, new(Departure(ahead + 1), Arrival(behind), _clearing[station])));
            }
        }
    }

    private IEnumerable<List<int>> Chains(List<int> stays, int station, long[] times)
    {
        (List<int> chain, long until) = ([], 0);
        foreach (int stay in stays.OrderBy(stay => times[Arrival(stay)]))
        {
            if (chain.Count > 0 && times[Arrival(stay)] >= until)
            {
                yield return chain;
                chain = [];
            }

            chain.Add(stay);
            until = Math.Max(until, Freed(stay, station, times));
        }

        yield return chain;
    }

    private bool IsPassengerStop(int stay) => _model.RunOf(stay + 1) is SectionRun run && run.Train.Calls[run.CallIndex].Stop == StopKind.Passenger;

    private int[]? Assign(List<int> stays, int station, long[] times) => TrackAssignment.Find(_stations[station].TrackList, [.. stays.Select(stay =>
    {
        SectionRun leaving = _model.RunOf(stay + 1);
        bool stands = times[Departure(stay + 1)] > times[Arrival(stay)] || IsPassengerStop(stay);
        return new TrackAssignment.Stay(times[Arrival(stay)], Freed(stay, station, times), leaving.Train, stands ? leaving.Train.Calls[leaving.CallIndex].Stop : null)
        {
            FixedTrack = _problem.IsFixed[stay] ? _problem.Commitments!.Previous(leaving.Train.Id)!.Calls[leaving.CallIndex].Track : null,
            IsOver = IsOver(stay),
        };
    })]);
}
