using System.Numerics.Tensors;
using TlTransient.Sources;

namespace TlTransient.Solver;

/// <summary>Turns a line's distributed sources into volts for each cell and amperes for each node, step by step.</summary>
internal sealed unsafe class DistributedDrive
{
    private readonly LeapfrogLine line;
    private readonly double step;
    private readonly Spread emf;
    private readonly Spread inject;
    private double powerBefore;

    public DistributedDrive(LeapfrogLine line, double step)
    {
        (this.line, this.step) = (line, step);
        emf = new(line, DistributedKind.Emf, line.Cells, k => (line.Mesh.Node(k) + line.Mesh.Node(k + 1)) / 2, step);
        inject = new(line, DistributedKind.Inject, line.Cells + 1, line.Mesh.Node, step);
        Publish();
    }

    /// <summary>Joules given to the line so far.</summary>
    public double Supplied { get; set; }

    /// <summary>Volts in each cell; before the first step, those of the DC state.</summary>
    public ReadOnlySpan<double> Emf => emf.Now;

    /// <summary>Amperes into each node; before the first step, those of the DC state.</summary>
    public ReadOnlySpan<double> Inject => inject.Now;

    /// <summary>Sets the drive for the step that ends at this time.</summary>
    public void Prepare(double time)
    {
        emf.MoveTo(time - (step / 2));
        inject.MoveTo(time);
        Publish();
        powerBefore = Power();
    }

    /// <summary>Adds the work done in the step just taken.</summary>
    public void Account() => Supplied += step * (powerBefore + Power()) / 2;

    private void Publish()
    {
        if (line.Currents.Drive != null)
            emf.Mean.CopyTo(new Span<double>(line.Currents.Drive, line.Cells));
        if (line.Voltages.Drive != null)
            inject.Mean.CopyTo(new Span<double>(line.Voltages.Drive, line.Cells + 1));
        (line.Near.Injected, line.Far.Injected) = (inject.Now[0], inject.Now[^1]);
    }

    private double Power() =>
        TensorPrimitives.Dot<double>(emf.Mean, new(line.Currents.Values, line.Cells))
        + TensorPrimitives.Dot<double>(inject.Mean, new(line.Voltages.Values, line.Cells + 1));

    /// <summary>The sources of one kind, summed over the cells or the nodes.</summary>
    private sealed class Spread
    {
        private readonly Footprint[] footprints;

        public Spread(LeapfrogLine line, DistributedKind kind, int count, Func<int, double> place, double step)
        {
            (Now, Mean) = (new double[count], new double[count]);
            footprints = [.. line.Line.Sources.Where(source => source.Kind == kind).Select(source =>
            {
                (double Metres, double Place)[] pieces =
                    [.. Enumerable.Range(0, count).Select(k => Share(source, k, count, place, line.Line.Model.Length))];
                for (int k = 0; k < count; k++)
                    Now[k] += pieces[k].Metres > 0 ? pieces[k].Metres * source.WaveformAt(pieces[k].Place).Initial : 0;
                return new Footprint(source, new(source.Waveform, step, keepsJumps: false),
                    [.. pieces.Select(piece => piece.Metres)], [.. pieces.Select(piece => piece.Place)]);
            })];
            Now.CopyTo(Mean);
        }

        public double[] Now { get; }

        /// <summary>The mean of this value and the last: the trapezoidal rule, as for the losses.</summary>
        public double[] Mean { get; }

        public void MoveTo(double time)
        {
            Now.CopyTo(Mean);
            Array.Clear(Now);
            foreach ((DistributedSource source, WaveformSampler sampler, double[] metres, double[] places) in footprints)
            {
                if (source is { Field: null, Speed: null })
                {
                    TensorPrimitives.MultiplyAdd<double>(metres, sampler.At(time), Now, Now);
                    continue;
                }
                for (int k = 0; k < metres.Length; k++)
                {
                    if (metres[k] > 0)
                        Now[k] += metres[k] * (source.Field?.Invoke(places[k], time) ?? sampler.At(time - source.Lag(places[k])));
                }
            }
            TensorPrimitives.AddMultiply<double>(Mean, Now, 0.5, Mean);
        }

        // Each bit of a source is shared between the two places beside it by nearness. Giving it all to the nearer would
        // move a narrow source by up to half a cell, an error of first order.
        private static (double Metres, double Place) Share(
            DistributedSource source, int k, int count, Func<int, double> place, double length)
        {
            double here = place(k), metres = 0, moment = 0;
            foreach (int side in (ReadOnlySpan<int>)[-1, 1])
            {
                bool isEnd = k + side < 0 || k + side == count;
                double there = !isEnd ? place(k + side) : side < 0 ? 0 : length;
                (double covered, double middle) = source.Overlap((Math.Min(here, there), Math.Max(here, there)));
                double slope = isEnd || covered == 0 ? 0 : 1 / (there - here), part = covered * (1 - (slope * (middle - here)));
                (metres, moment) = (metres + part, moment + (part * middle) - (slope * Math.Pow(covered, 3) / 12));
            }
            return (metres, metres > 0 ? moment / metres : here);
        }
    }

    private sealed record Footprint(DistributedSource Source, WaveformSampler Sampler, double[] Metres, double[] Places);
}
