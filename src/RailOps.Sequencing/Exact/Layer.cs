using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailOps.Sequencing;

/// <summary>
/// Partial orders of one length, grouped by the set of trains that they have sent. Within a set, one that costs no less than another
/// and has no earlier frontier is dropped. A set is "all jobs before Next, except the waiting ones", so its size is not limited.
/// </summary>
internal sealed class Layer
{
    private Label[] _labels = [];
    private Vector128<int>[] _frontiers = [];
    private SentSet[] _sets = [];
    private ushort[] _waiting = [];
    private int[] _buckets = new int[16];
    private int _mask = 15;
    private int _setCount;
    private int _waitingCount;
    private TrackRules _rules = null!;

    /// <summary>The labels added, dropped ones included.</summary>
    public int Count { get; private set; }

    public Label[] Labels => _labels;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint HashOf(int job)
    {
        uint mixed = (uint)(job + 1) * 0x9E3779B1;
        return (mixed ^ (mixed >> 15)) * 0x85EBCA6B;
    }

    public ref Vector128<int> Frontier(int label) => ref _frontiers[label * _rules.Width];

    public ref readonly SentSet Set(int set) => ref _sets[set];

    public ReadOnlySpan<ushort> Waiting(in SentSet set) => _waiting.AsSpan(set.WaitingStart, set.WaitingCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear(TrackRules rules)
    {
        _rules = rules;
        _mask = Math.Min(_mask, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, 4 * _setCount)) - 1);
        Array.Clear(_buckets, 0, _mask + 1);
        Count = _setCount = _waitingCount = 0;
    }

    /// <summary>The index of a set, which is added if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindSet(uint hash, int next, ReadOnlySpan<ushort> waiting)
    {
        int bucket = BucketOf(hash);
        for (; _buckets[bucket] != 0; bucket = (bucket + 1) & _mask)
        {
            ref SentSet known = ref _sets[_buckets[bucket] - 1];
            if (known.Hash == hash && known.Next == next && Waiting(known).SequenceEqual(waiting))
                return _buckets[bucket] - 1;
        }

        Buffers.Reserve(ref _sets, _setCount + 1);
        Buffers.Reserve(ref _waiting, _waitingCount + waiting.Length);
        waiting.CopyTo(_waiting.AsSpan(_waitingCount));
        _sets[_setCount++] = new SentSet { Hash = hash, Next = next, WaitingStart = _waitingCount, WaitingCount = waiting.Length, FirstLabel = -1 };
        _waitingCount += waiting.Length;
        _buckets[bucket] = _setCount;
        if (2 * _setCount > _mask)
            GrowBuckets();
        return _setCount - 1;
    }

    /// <summary>Adds a label unless its set has one as good, and drops those that it beats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Label label, ref Vector128<int> frontier)
    {
        Buffers.Reserve(ref _labels, Count + 1);
        Buffers.Reserve(ref _frontiers, (Count + 1) * _rules.Width);
        ref int link = ref _sets[label.Set].FirstLabel;
        while (link >= 0)
        {
            ref Label rival = ref _labels[link];
            if (rival.Cost <= label.Cost && _rules.IsNoLater(ref Frontier(link), ref frontier))
                return;
            if (label.Cost <= rival.Cost && _rules.IsNoLater(ref frontier, ref Frontier(link)))
            {
                rival.Bound = CostCurve.Unreachable;
                link = rival.NextInSet;
            }
            else
            {
                link = ref rival.NextInSet;
            }
        }

        _labels[Count] = label with { NextInSet = -1 };
        _rules.Copy(ref frontier, ref Frontier(Count));
        link = Count++;
    }

    private int BucketOf(uint hash) => (int)(hash ^ (hash >> 16)) & _mask;

    private void GrowBuckets()
    {
        _mask = (4 * _mask) + 3;
        if (_buckets.Length <= _mask)
            _buckets = new int[_mask + 1];
        else
            Array.Clear(_buckets, 0, _mask + 1);
        for (int set = 0; set < _setCount; set++)
        {
            int bucket = BucketOf(_sets[set].Hash);
            while (_buckets[bucket] != 0)
                bucket = (bucket + 1) & _mask;
            _buckets[bucket] = set + 1;
        }
    }

    /// <summary>A partial order: its last job, and the trail entry of those before.</summary>
    public struct Label
    {
        public long Cost;
        public long Bound;
        public int Set;
        public int Job;
        public int Trail;
        public int NextInSet;
    }

    public struct SentSet
    {
        public uint Hash;
        public int Next;
        public int WaitingStart;
        public int WaitingCount;
        public int FirstLabel;
    }
}
