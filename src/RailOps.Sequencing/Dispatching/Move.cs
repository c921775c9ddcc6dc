using System.Runtime.CompilerServices;
using Claim = RailOps.Sequencing.TrainRun.Claim;

namespace RailOps.Sequencing;

/// <summary>
/// One step of the neighbourhood search. It takes out a train and some that it meets around one time, and plans them again. They may
/// push others, which are planned again in turn; then the trains that had waited for any of them get their chance to go earlier.
/// </summary>
internal sealed class Move(NetworkModel model, TrainRun[] alone, Timetable timetable, PathSearch paths, Random random)
{
    private readonly TrainRun?[] _before = new TrainRun?[model.TrainCount];
    private readonly bool[] _isWoken = new bool[model.TrainCount];
    private readonly List<int> _touched = [];
    private readonly List<int> _unplanned = [];
    private readonly List<int> _woken = [];

    /// <summary>What the unplanned trains cost at least.</summary>
    private long _owed;

    /// <summary>The windows that the last move looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>The trains whose runs the last move replaced.</summary>
    public List<int> Touched => _touched;

    /// <summary>Tries a random move, and keeps it if the timetable then costs <paramref name="mostCost"/> or less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(long mostCost)
    {
        Reset();
        PathSearch.Pushing first = Choose();
        bool isKept = Replan(mostCost, first) && Wake(mostCost);
        foreach (int train in _touched)
            paths.IsFirm[train] = false;
        if (!isKept)
            Undo();
        return isKept;
    }

    public TrainRun Before(int train) => _before[train]!;

    public void Undo()
    {
        foreach (int train in _touched)
            timetable.Set(train, null);
        foreach (int train in _touched)
            timetable.Set(train, _before[train]);
    }

    private void Reset()
    {
        foreach (int train in _touched)
            _before[train] = null;
        foreach (int train in _woken)
            _isWoken[train] = false;
        _touched.Clear();
        _unplanned.Clear();
        _woken.Clear();
        (_owed, Steps) = (0, 20);
    }

    private long Excess(int train) => timetable.Runs[train]!.Cost - alone[train].Cost;

    /// <summary>Takes out the first trains, and says how the first of them is to be planned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PathSearch.Pushing Choose()
    {
        int seed = random.Next(model.RealTrains);
        for (int tries = 0; tries < 3 && Excess(seed) == 0; tries++)
            seed = random.Next(model.RealTrains);
        TrainRun run = timetable.Runs[seed]!;
        PathSearch.Pushing pushing = NextPushing();
        double kind = random.NextDouble();
        Span<int> chosen = stackalloc int[16];
        int count = 0;
        chosen[count++] = seed;
        if (kind < Tuning.Hold && run.Steps.Length > 1)
        {
            int position = random.Next(1, run.Steps.Length);
            pushing = pushing with { HeldStep = run.Steps[position], HeldUntil = Tick.After(run.Ticks[position], (long)(random.NextDouble() * 3 * model.UsualDuration) & ~Tick.Ranks) };
        }
        else if (kind < Tuning.Hold + 0.1)
        {
            pushing = new PathSearch.Pushing(Reach(), random.NextDouble() * 0.7);
        }
        else if (run.Claims.Length > 0)
        {
            // From a place where the train waits, walk to its neighbours in time, and on to theirs.
            Claim around = WaitOf(run);
            int wanted = random.NextDouble() < Tuning.Pair ? 2 : random.Next(3, 3 + (int)Tuning.Group);
            for (int tries = 0; count < wanted && tries < 4 * wanted; tries++)
            {
                ReadOnlySpan<Claim> claims = timetable.On(around.Resource);
                int index = Timetable.FirstFrom(claims, around.Start) + (tries == 0 || random.Next(2) == 0 ? -1 : 1);
                if ((uint)index < claims.Length && claims[index].Train < model.RealTrains && !chosen[..count].Contains(claims[index].Train))
                    chosen[count++] = claims[index].Train;
                around = Near(timetable.Runs[chosen[random.Next(count)]]!, around.Start);
            }

            if (count > 2)
                random.Shuffle(chosen[(random.Next(2))..count]);
        }

        foreach (int train in chosen[..count])
            NoteWaiters(train);
        foreach (int train in chosen[..count])
            TakeOut(train, standsFirst: true);
        return pushing;
    }

    /// <summary>A random claim that starts just as another train's ends, or failing that any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Claim WaitOf(TrainRun run)
    {
        int offset = random.Next(run.Claims.Length);
        (Claim chosen, int seen) = (run.Claims[offset], 0);
        foreach (ref readonly Claim claim in random.Next(5) == 0 ? [] : run.Claims.AsSpan())
        {
            ReadOnlySpan<Claim> claims = timetable.On(claim.Resource);
            int index = Timetable.FirstFrom(claims, claim.Start);
            if (index > 0 && Tick.TimeOf(claims[index - 1].End) == Tick.TimeOf(claim.Start) && random.Next(++seen) == 0)
                chosen = claim;
        }

        return chosen;
    }

    /// <summary>One of a run's claims within a few of the one at a tick. They lie in falling order of time.</summary>
    private Claim Near(TrainRun run, long tick)
    {
        int index = 0;
        while (index + 1 < run.Claims.Length && run.Claims[index].Start > tick)
            index++;
        int spread = 2 + (run.Claims.Length / 8);
        return run.Claims[Math.Clamp(index + random.Next(-spread, spread + 1), 0, run.Claims.Length - 1)];
    }

    private long Reach() => (long)(model.UsualDuration * Math.Pow(Tuning.Reach, random.NextDouble() * 1.5) / 2) & ~Tick.Ranks;

    private PathSearch.Pushing NextPushing() => random.NextDouble() < Tuning.Hard || _touched.Count >= Tuning.Most
        ? PathSearch.Pushing.None
        : new PathSearch.Pushing(Reach(), double.Lerp(Tuning.W0, Tuning.W1, random.NextDouble()));

    /// <summary>Notes the delayed trains that take a resource just as this one releases it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteWaiters(int train)
    {
        foreach (ref readonly Claim claim in timetable.Runs[train]!.Claims.AsSpan())
        {
            ReadOnlySpan<Claim> claims = timetable.On(claim.Resource);
            int next = Timetable.FirstFrom(claims, claim.End);
            if (next == claims.Length || Tick.TimeOf(claims[next].Start) != Tick.TimeOf(claim.End))
                continue;
            int waiter = claims[next].Train;
            if (!_isWoken[waiter] && _before[waiter] is null && waiter < model.RealTrains && Excess(waiter) > 0)
            {
                _isWoken[waiter] = true;
                _woken.Add(waiter);
            }
        }
    }

    private void TakeOut(int train, bool standsFirst)
    {
        Remember(train);
        _unplanned.Add(train);
        _owed += alone[train].Cost;
        paths.IsFirm[train] = true;
        if (standsFirst)
            timetable.Unplan(train);
        else
            timetable.Set(train, null);
    }

    private void Remember(int train)
    {
        if (_before[train] is not null)
            return;
        _before[train] = timetable.Runs[train];
        _touched.Add(train);
    }

    /// <summary>What the waiting trains might gain.</summary>
    private long Hope()
    {
        long hope = 0;
        foreach (int train in _woken)
            hope += _before[train] is null ? Excess(train) : 0;
        return (long)(hope * Tuning.Hope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Replan(long mostCost, PathSearch.Pushing pushing)
    {
        for (int next = 0; next < _unplanned.Count; next++, pushing = NextPushing())
        {
            int train = _unplanned[next];
            timetable.Set(train, null);
            _owed -= alone[train].Cost;
            TrainRun? run = paths.Find(train, mostCost + Hope() - timetable.Cost - _owed, pushing);
            Steps += paths.Steps;
            if (run is null)
                return false;
            int firstVictim = _unplanned.Count;
            for (int victim; pushing.Reach > 0 && (victim = timetable.FirstInTheWay(run)) >= 0;)
                TakeOut(victim, standsFirst: false);
            timetable.Set(train, run);
            for (int index = firstVictim; index < _unplanned.Count; index++)
                timetable.Unplan(_unplanned[index]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Wake(long mostCost)
    {
        for (int next = 0; next < _woken.Count && next < Tuning.Wake && timetable.Cost - Hope() <= mostCost; next++)
        {
            int train = _woken[next];
            if (_before[train] is not null)
                continue;
            TrainRun old = timetable.Runs[train]!;
            timetable.Set(train, null);
            TrainRun? run = paths.Find(train, old.Cost - 1, PathSearch.Pushing.None);
            Steps += paths.Steps;
            timetable.Set(train, old);
            if (run is null)
                continue;
            NoteWaiters(train);
            Remember(train);
            timetable.Set(train, run);
        }

        return timetable.Cost <= mostCost;
    }
}
