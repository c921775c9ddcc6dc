using System.Security.Cryptography;
using System.Text;

namespace RailOps.Intervals;

/// <summary>A simulation whose replications are independent. It is thread-safe.</summary>
public abstract class ReplicatedStudy
{
    private readonly int _seed;
    private readonly string _fingerprint;

    private protected ReplicatedStudy(string inputs, DelayOptions delays) =>
        (_seed, _fingerprint) = (delays.Seed, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{GetType().Name} {delays.Key} {inputs}")), 0, 8));

    /// <summary>Runs a range of replications. The tally is the same on any number of threads, and its size does not depend on the count.</summary>
    /// <param name="count">How many, 1 to 10⁹.</param>
    /// <param name="first">The number of the first, 0 to 10⁹.</param>
    /// <param name="threads">The threads to use; by default one for each processor.</param>
    /// <param name="progress">Hears the share that is done.</param>
    /// <param name="cancellationToken">Abandons the run.</param>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public Tally Run(int count, int first = 0, int? threads = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ProblemList problems = new();
        problems.RequireRange("replications", count, 1, 1e9);
        problems.RequireRange("first", first, 0, 1e9);
        problems.RequireRange("threads", threads ?? 1, 1, 256);
        problems.ThrowIfAny();
        (Tally total, Lock gate, int taken, int done) = (new Tally(_fingerprint, [(first, count)]), new Lock(), 0, 0);
        Task[] workers = [.. Enumerable.Range(0, Math.Min(count, threads ?? Environment.ProcessorCount))
            .Select(_ => Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Task.WhenAll(workers).GetAwaiter().GetResult();
        return total;

        void Work()
        {
            Tally own = new(_fingerprint, []);
            for (int next; (next = Interlocked.Increment(ref taken)) <= count;)
            {
                cancellationToken.ThrowIfCancellationRequested();
                Replicate(new ReplicationRandom(_seed, first + next - 1), own, cancellationToken);
                if (progress is null)
                    continue;
                lock (gate)
                    progress.Report(++done / (double)count);
            }

            lock (gate)
                total.AddAll(own);
        }
    }

    private protected abstract void Replicate(ReplicationRandom random, Tally tally, CancellationToken cancellationToken);

    private protected Tally Own(Tally tally) => tally.Study == _fingerprint ? tally : throw new InvalidInputException("tally", "It is of another scenario, seed or options.");
}
