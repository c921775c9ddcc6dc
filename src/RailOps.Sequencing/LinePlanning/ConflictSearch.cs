using System.Runtime.CompilerServices;

namespace RailOps.Sequencing;

/// <summary>
/// Branch and bound on conflicts. A node tries every remedy of every conflict: one that cannot beat the best plan is dropped, a last
/// one is taken at once, and the least costs of conflicts that hurt different trains add up to the bound.
/// </summary>
internal sealed class ConflictSearch(LineProblem problem, ConflictScanner scanner, SearchBudget budget)
{
    private const int MostDepth = 1000;

    private readonly TimeNetwork _network = problem.Network;
    private readonly ConflictList _conflicts = new();
    private (long Least, ulong Payers)[] _penalties = [];
    private IReadOnlyList<int> _trains = [];
    private Guide? _guide;
    private long[] _result = [];
    private long _lastStep;
    private long _floor;
    private long _leastCut;

    public long BestCost { get; private set; }

    /// <summary>No plan of these trains that follows the guide costs less.</summary>
    public long LowerBound => Math.Min(BestCost, _leastCut);

    /// <summary>A conflict that had no remedy left, if there was one.</summary>
    public Remedy? DeadEnd { get; private set; }

    /// <summary>Looks, for so many steps, for a plan that costs less than <c>toBeat</c>, and stops at one that costs <c>floor</c>.</summary>
    public void Run(IReadOnlyList<int> trains, Guide? guide, long toBeat, long floor, long steps, long[] result)
    {
        (_trains, _guide, _result, _floor, _lastStep) = (trains, guide, result, floor, budget.Work + steps);
        (BestCost, _leastCut, DeadEnd) = (toBeat, CostCurve.Unreachable, null);
        scanner.Focus(trains);
        _conflicts.Truncate(0);
        Visit(problem.Cost(trains, _network.Times), 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(long cost, long bound, int depth)
    {
        (TimeNetwork.Mark mark, int first) = (_network.Now, _conflicts.Count);
        if (budget.Work >= _lastStep || budget.IsSpent || depth > MostDepth)
        {
            _leastCut = Math.Min(_leastCut, Math.Max(bound, cost));
            return;
        }

        if (Tighten(ref cost, first, out int chosen, out long more) && (bound = Math.Max(bound, cost + more)) < BestCost)
        {
            if (chosen == -1)
            {
                BestCost = cost;
                problem.Copy(_trains, _network.Times, _result);
            }
            else if (chosen >= 0)
            {
                Branch(chosen, cost, bound, depth);
            }
            else
            {
                _leastCut = Math.Min(_leastCut, bound);
            }
        }

        _conflicts.Truncate(first);
        _network.Undo(mark);
    }

    /// <summary>Takes all forced remedies. Gives the conflict to branch on (-1 if none is left, -2 if out of budget) and the cost still to come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Tighten(ref long cost, int first, out int chosen, out long more)
    {
        (chosen, more) = (-2, 0);
        for (bool hasMoved = true; hasMoved;)
        {
            if (cost >= BestCost)
                return false;
            if (budget.Spend(4L * scanner.Legs.Length))
                return (chosen = -2) < 0;
            _conflicts.Truncate(first);
            scanner.ScanAll(_network.Times, _conflicts);
            Buffers.Reserve(ref _penalties, _conflicts.Count - first);
            (hasMoved, chosen) = (false, -1);
            for (int conflict = first; _guide is not null && conflict < _conflicts.Count; conflict++)
            {
                if (_guide.Settle(problem, _conflicts[conflict]) is >= 0 and int settled && (hasMoved = true) && !Take(_conflicts[conflict][settled], ref cost))
                    return false;
            }

            (long, long) chosenKey = (-1, -1);
            for (int conflict = first, end = hasMoved ? first : _conflicts.Count; conflict < end; conflict++)
            {
                Span<Remedy> remedies = _conflicts[conflict];
                (long least, long second, int cheapest, ulong payers) = (CostCurve.Unreachable, CostCurve.Unreachable, 0, 0);
                budget.Spend(8L * remedies.Length);
                for (int index = 0; index < remedies.Length; index++)
                {
                    ulong own = 0;
                    long penalty = problem.Try(remedies[index], ref own);
                    if (cost + penalty >= BestCost)
                        continue;
                    payers |= own;
                    (least, second, cheapest) = penalty < least ? (penalty, least, index) : (least, Math.Min(second, penalty), cheapest);
                }

                if (least == CostCurve.Unreachable)
                {
                    DeadEnd = remedies[0];
                    return false;
                }

                if (second == CostCurve.Unreachable)
                    hasMoved = Take(remedies[cheapest], ref cost);
                _penalties[conflict - first] = (least, payers);
                (long, long) key = ((4 * least) + Math.Min(second, 8 * least + second / 4), second);
                if (key.CompareTo(chosenKey) > 0)
                    (chosen, chosenKey) = (conflict, key);
            }
        }

        more = DisjointSum(_penalties.AsSpan(0, _conflicts.Count - first));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long DisjointSum(Span<(long Least, ulong Payers)> penalties)
    {
        (long sum, ulong used) = (0, 0);
        while (true)
        {
            (long Least, ulong Payers) greatest = default;
            foreach ((long Least, ulong Payers) penalty in penalties)
            {
                if (penalty.Least > greatest.Least && (penalty.Payers & used) == 0)
                    greatest = penalty;
            }

            if (greatest.Least == 0)
                return sum;
            (sum, used) = (sum + greatest.Least, used | greatest.Payers);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(int conflict, long cost, long bound, int depth)
    {
        for (int tried = 0; tried < _conflicts[conflict].Length && Math.Max(bound, _floor) < BestCost; tried++)
        {
            Span<Remedy> remedies = _conflicts[conflict];
            (long least, int cheapest) = (CostCurve.Unreachable, tried);
            for (int index = tried; index < remedies.Length; index++)
            {
                ulong payers = 0;
                if (problem.Try(remedies[index], ref payers) is long penalty && penalty < least)
                    (least, cheapest) = (penalty, index);
            }

            if (cost + least >= BestCost)
                return;
            (remedies[tried], remedies[cheapest]) = (remedies[cheapest], remedies[tried]);
            (Remedy remedy, TimeNetwork.Mark mark) = (remedies[tried], _network.Now);
            remedy.ApplyTo(_network);
            Visit(cost + least, bound, depth + 1);
            _network.Undo(mark);

            // Plans that keep this remedy are done with, so the other branches may break it. Two orders exclude each other anyway.
            if (remedy.Kind != Remedy.Way.Follow && !Take(remedy with { First = Negated(remedy.First), Second = Negated(remedy.First) }, ref cost))
                return;
        }
    }

    private static Remedy.Arc Negated(Remedy.Arc arc) => new(arc.To, arc.From, 1 - arc.Gap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(in Remedy remedy, ref long cost)
    {
        (TimeNetwork.Mark mark, ulong payers) = (_network.Now, 0);
        if (!remedy.ApplyTo(_network))
            return false;
        cost += problem.CostSince(mark, ref payers);
        return true;
    }
}
