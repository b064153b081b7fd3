using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>A netlist's measures. They take a run of their own, in which every step is looked at and none is kept.</summary>
internal sealed record MeasureSet(IReadOnlyList<Measure> Measures, IReadOnlyList<Probe> Probes)
{
    private interface IMeter
    {
        void Add(double time, ReadOnlySpan<double> values);
    }

    public MeasureResult[] Of(SimulationResult like, RunOptions options, CancellationToken cancellation)
    {
        if (Measures.Count == 0)
            return [];
        Case job = like.Case with
        {
            Probes = [.. Probes.Select((probe, k) => probe with { Label = $"{k}" })],
            Limits = [],
            Stop = like.Stop,
        };
        Dictionary<object, IMeter> meters = [];
        IObserver Watch(Engine engine)
        {
            meters = new(ReferenceEqualityComparer.Instance);
            foreach (Measure measure in Measures)
            {
                if (measure is IntervalMeasure(_, var from, var to))
                    (meters[from], meters[to]) =
                        (new Finder(from, (_, time) => time, job.Stop.Value), new Finder(to, (_, time) => time, job.Stop.Value));
                else if (measure is PointMeasure point)
                    meters[point] = new Finder(point.At, point.Value, job.Stop.Value);
                else if (measure is WindowMeasure window)
                    meters[window] =
                        new Window(window, Math.Max(window.From, job.FirstRow), Math.Min(window.To ?? 1e300, job.Stop.Value));
            }
            return new Feed([.. meters.Values], engine.Grid.Step);
        }

        // The first run's grid is known to be good for its own probes.
        Probe Meaning(Probe probe) => job.Circuit.Resolve(probe) with { Label = "", Location = null };
        options = options with { OnRow = (_, _) => { }, Progress = null };
        _ = Probes.Select(Meaning).Except(like.Case.Probes.Select(Meaning)).Any()
            ? Transient.Run(job, options, cancellation, Watch)
            : Transient.Run(job, like.Plan.Grid, options, cancellation, Watch);

        double[] known = [.. Measures.Select(_ => double.NaN)];
        double Found(object key) => ((Finder)meters[key]).Value;
        return [.. Measures.Select((measure, k) => (known[k] = measure switch
        {
            IntervalMeasure(_, var from, var to) => Found(to) - Found(from),
            PointMeasure => Found(measure),
            DerivedMeasure derived => derived.Value(known, like.Stop),
            _ => ((Window)meters[measure]).Value,
        }) is var value && double.IsFinite(value) ? new MeasureResult(measure.Name, value, null)
            : new(measure.Name, null, measure switch
            {
                DerivedMeasure => "it needs a measure that has no value, or has no finite value itself",
                WindowMeasure => "its window holds none of the run, or its value is not finite",
                _ => "what it waits for does not happen within the run",
            }))];
    }

    private sealed class Feed(IMeter[] meters, double step) : IObserver
    {
        public void Observe(long first, Readings readings)
        {
            double[] values = new double[readings.Probes];
            for (int k = 0; k < readings.Count; k++)
            {
                for (int probe = 0; probe < values.Length; probe++)
                    values[probe] = readings[probe][k];
                foreach (IMeter meter in meters)
                    meter.Add((first + k) * step, values);
            }
        }
    }

    private sealed class Finder(Moment moment, Law wanted, double stop) : IMeter
    {
        private (double Time, double Height, double Value) last;
        private double rounding;
        private int side, count;

        public double Value { get; private set; } = double.NaN;

        public void Add(double time, ReadOnlySpan<double> values)
        {
            if (count == moment.Count)
                return;

            // A time at the very stop must be passed, whatever the rounding of the last step.
            double height = moment.Law?.Invoke(values, time) ?? (time * (1 + 1e-12)) - moment.After + 1e-30;
            double value = wanted(values, time);

            // To land on the level is to cross it, and to leave it again is not.
            bool lands = Math.Abs(height) <= 1e-9 * Math.Abs(last.Height) || (side == 0 && Math.Abs(height) <= rounding);
            rounding = lands ? Math.Max(rounding, 1e-9 * Math.Abs(last.Height)) : 0;
            int now = lands ? 0 : Math.Sign(double.IsNaN(height) ? side : height);
            if (moment.Law is null && time == 0 && now > 0)
                (Value, count) = (value, 1);
            else if (now != side && side != 0 && moment.Way != side)
            {
                double way = last.Height / (last.Height - height), when = double.Lerp(last.Time, time, way);
                if ((moment.Law is null || when >= moment.After) && when <= Math.Min(moment.Before, stop) * (1 + 1e-9)
                    && (++count == moment.Count || moment.Count is null))
                    Value = double.Lerp(last.Value, value, way);
            }
            (last, side) = ((time, height, value), now);
        }
    }

    // Straight between the steps.
    private sealed class Window(WindowMeasure measure, double from, double to) : IMeter
    {
        private (double Time, double Value) last, least = (0, double.PositiveInfinity), most = (0, double.NegativeInfinity);
        private double area, squares;

        public double Value => !(to > from) ? double.NaN : measure.Kind switch
        {
            "max" => most.Value,
            "min" => least.Value,
            "max_at" => most.Time,
            "min_at" => least.Time,
            "pp" => most.Value - least.Value,
            "avg" => area / (to - from),
            "rms" => Math.Sqrt(squares / (to - from)),
            _ => area,
        };

        public void Add(double time, ReadOnlySpan<double> values)
        {
            (double before, double was) = last;
            last = (time, measure.Value(values, time));
            (double start, double end) = (Math.Max(before, from), Math.Min(time, to));
            if (end <= start)
                return;
            double At(double when) => double.Lerp(was, last.Value, (when - before) / (time - before));
            (double first, double second) = (At(start), At(end));
            area += (end - start) * (first + second) / 2;
            squares += (end - start) * ((first * first) + (first * second) + (second * second)) / 3;
            foreach ((double Time, double Value) point in (ReadOnlySpan<(double, double)>)[(start, first), (end, second)])
                (least, most) = (point.Value < least.Value ? point : least, point.Value > most.Value ? point : most);
        }
    }
}
