using System.Runtime.CompilerServices;

namespace RailOps.Sequencing;

/// <summary>One thread's search: a first plan, then simulated annealing in ever longer cycles, so that it has a good plan at any time.</summary>
internal sealed class Annealer
{
    private readonly NetworkModel _model;
    private readonly Incumbent _best;
    private readonly SharedMoves? _shared;
    private readonly SearchBudget _budget;
    private readonly Random _random;
    private readonly Timetable _timetable;
    private readonly Construction _construction;
    private readonly Move _move;
    private int _seen;
    private long _moves, _kept;

    public Annealer(NetworkModel model, TrainRun[] alone, Incumbent best, SharedMoves? shared, SearchBudget budget, int seed)
    {
        (_model, _best, _shared, _budget, _random, _timetable) = (model, best, shared, budget, new Random(seed), new Timetable(model));
        PathSearch paths = new(model, _timetable, _random);
        _construction = new Construction(model, alone, _timetable, paths, _random, budget);
        _move = new Move(model, alone, _timetable, paths, _random);
    }

    private bool IsDone => _best.IsSettled || _budget.IsSpent;

    /// <summary>Searches until the budget is spent. The leading thread gives the exact search its turns.</summary>
    public void Run(ImmutableArray<DispatchEvent> previous, ExactDispatch? exact)
    {
        for (long attempt = 1; _best.Runs is null && !IsDone; attempt++)
        {
            if (_construction.TryBuild(previous))
                _best.Offer(_timetable.Runs, _timetable.Cost);
            else if (long.IsPow2(attempt))
                exact?.Run(attempt * 5000);
        }

        if (Tuning.Log) Console.Error.WriteLine($"first {_best.Cost} {_budget.Elapsed.TotalSeconds}");
        if (IsDone || _model.RealTrains == 0)
            return;
        exact?.Run(20_000);
        for (double length = 0.002; !IsDone; length *= Tuning.Grow)
        {
            if (_shared is null || _seen == 0 || exact is not null)
            {
                _timetable.Load(_best.Runs!);
                _shared?.Replace(_timetable, ref _seen);
            }

            long work = _budget.Work;
            Cycle(length);
            if (Tuning.Log) Console.Error.WriteLine($"{_budget.Elapsed.TotalSeconds:0.00} end {_timetable.Cost} best {_best.Cost} moves {_moves} kept {_kept} work {_budget.Work}");
            if (_model.Steps.Length <= 2000)
                exact?.Run((_budget.Work - work) / 10);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cycle(double length)
    {
        double start = _budget.Used;
        double end = start + length * (1 + Tuning.Grow) > 1 ? 1 : start + length;
        double scale = _model.UsualRate * Tick.TimeOf(_model.UsualDuration);
        double temperature = 0;
        for (int move = 0; !_best.IsSettled && !_budget.Spend(_move.Steps); move++)
        {
            if (move % 16 == 0)
            {
                double done = (_budget.Used - start) / (end - start);
                if (done >= 1)
                    return;
                temperature = scale * Tuning.Hot * Math.Pow(Tuning.Cold / Tuning.Hot, done);
            }

            _shared?.CatchUp(_timetable, ref _seen);
            _moves++;
            if (!_move.Try(_timetable.Cost - (long)(temperature * Math.Log(1 - _random.NextDouble()))))
                continue;
            _kept++;
            _shared?.Publish(_timetable, _move, ref _seen);
            _best.Offer(_timetable.Runs, _timetable.Cost);
        }
    }
}
