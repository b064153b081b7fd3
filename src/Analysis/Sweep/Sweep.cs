using System.Collections.Concurrent;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>A case at every combination of some values. Points count from 0, and the last axis moves fastest.</summary>
public sealed class Sweep
{
    internal const int MostPoints = 10_000;

    private readonly Func<IReadOnlyDictionary<string, string>, Case> build;
    private readonly Lock building = new();
    private bool isChecked;

    /// <param name="build">Makes the case for a point's settings. It is called by one thread at a time.</param>
    /// <param name="raiseLimits">Multiplies the limit of 10,000 points.</param>
    public Sweep(IEnumerable<SweepAxis> axes, Func<IReadOnlyDictionary<string, string>, Case> build, double raiseLimits = 1)
    {
        (Axes, this.build) = ([.. axes], build);
        if (Axes.DistinctBy(axis => axis.Name, StringComparer.OrdinalIgnoreCase).Count() < Axes.Count)
            throw new InputException("A param is varied twice. Give all its values in one list.");
        double count = Axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        double limit = Math.Min(1e9, MostPoints * Require.Positive(raiseLimits, "raise-limits"));
        Count = count >= 1 && count <= limit ? (int)count : throw new InputException(
            $"The sweep has {Si.Plain(count, 9)} points. Give it from 1 to {Si.Plain(limit, 9)}, or pass --raise-limits FACTOR.");
    }

    public IReadOnlyList<SweepAxis> Axes { get; }

    public int Count { get; }

    /// <summary>Each axis's value at a point, in the order of the axes.</summary>
    public IReadOnlyDictionary<string, string> Settings(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
        return new OrderedDictionary<string, string>(
            Axes.Zip(Axes.Places(index), (axis, place) => KeyValuePair.Create(axis.Name, axis.Values[place])));
    }

    /// <summary>Runs the points side by side, one thread each, and keeps their figures and a few waveforms.</summary>
    /// <param name="shard">Which share to run, from 1 to <paramref name="shards"/>. Points are dealt out in turn.</param>
    /// <exception cref="InputException">A point's case cannot be made. That is found before any is run.</exception>
    public IReadOnlyList<SweepPoint> Run(
        RunOptions? options = null, int shard = 1, int shards = 1, CancellationToken cancellation = default)
    {
        options ??= new();
        if (shard < 1 || shard > shards)
            throw Require.Fault("shard", $"There is no shard {shard} of {shards}. They count from 1.");
        if (options.OnRow is not null)
            throw new InputException("A sweep gives no rows. Leave OnRow unset.");
        Check(cancellation);

        int[] share = [.. Enumerable.Range(0, Count).Where(index => index % shards == shard - 1)];
        RunOptions each = options with { Threads = 1, Progress = null, OnRow = (_, _) => { } };
        var points = new SweepPoint[share.Length];
        int done = 0;
        Parallel.ForEach(
            Partitioner.Create(share, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellation },
            index =>
            {
                points[index / shards] = RunPoint(index, each, cancellation);
                options.Progress?.Report((double)Interlocked.Increment(ref done) / share.Length);
            });
        return points;
    }

    /// <summary>Makes every point's case, in order, so that all shards refuse a bad sweep alike.</summary>
    internal void Check(CancellationToken cancellation)
    {
        for (int index = 0; index < Count && !isChecked; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            CaseAt(index);
        }
        isChecked = true;
    }

    internal SweepPoint PointOf(int index, SimulationResult result, RunOptions options, CancellationToken cancellation)
    {
        double? steady = SteadyPower.Of(result.Case, options, cancellation);
        bool isMissing = steady is null && SteadyPower.Applies(result.Case.Circuit);
        IReadOnlyList<string> warnings = isMissing ? [.. result.Warnings, SteadyPower.Unsettled] : result.Warnings;
        return new(index, Measurements.Of(result, cancellation), warnings)
        {
            Traces = SweepTraces.IsKept(Axes, index) ? SweepTraces.Of(result) : [],
            SteadyLoadPower = steady,
        };
    }

    private SweepPoint RunPoint(int index, RunOptions options, CancellationToken cancellation)
    {
        try
        {
            RunOptions own = Simulation.ForDrawing(options, SweepTraces.IsKept(Axes, index));
            return PointOf(index, Simulation.Run(CaseAt(index), own, cancellation), options, cancellation);
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return new(index, null, [], Naming(index, fault));
        }
    }

    private Case CaseAt(int index)
    {
        try
        {
            lock (building)
                return build(Settings(index));
        }
        catch (InputException fault)
        {
            throw new InputException(Naming(index, fault)) { Location = fault.Location, Key = fault.Key, Part = fault.Part };
        }
    }

    internal string Naming(int index, Exception fault) => $"At {Axes.Label(index)}: {fault.Message}";
}
