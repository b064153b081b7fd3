using MathNet.Numerics;

namespace TlTransient.Analysis;

/// <summary>Reads a fitted ladder as faults, each with how far its place and its size may be out.</summary>
internal sealed class FaultLocator
{
    /// <summary>A reflection of this size is an open or a short.</summary>
    private const double Total = 0.95;

    private readonly Observation seen;
    private readonly Ladder ladder;
    private readonly double threshold;

    /// <summary>Two standard deviations of each parameter.</summary>
    private readonly double[] doubts;

    /// <summary>Of the line that has been reached.</summary>
    private double ohms;

    public FaultLocator(Observation seen, LadderFit fit, double reference, double threshold)
    {
        (this.seen, ladder, ohms, this.threshold) = (seen, fit.Ladder, reference, threshold);
        // What is left beyond noise does not average out, and a tenth of it is taken to bear on any one parameter.
        double noise = seen.Noise(fit.Residual);
        Error = Math.Sqrt(noise + (Math.Max(0, fit.Misfit - (1.5 * seen.Count * noise)) / 10));
        doubts = [.. fit.Deviations().Select(deviation => 2 * Error * deviation)];
        for (int index = 0; index < ladder.Joints.Length && Faults is not [.., { Kind: <= TdrFaultKind.Short }]; index++)
            Read(index);
        FoldLastResistor();
    }

    /// <summary>Nearest first.</summary>
    public List<TdrFault> Faults { get; } = [];

    /// <summary>The standard deviation of the data along any one direction, from noise and from misfit.</summary>
    public double Error { get; }

    private void Read(int index)
    {
        Joint joint = ladder.Joints[index];
        int first = ladder.IndexOf(index), start = Faults.Count;
        double line = ohms, step = joint.ValueOf(ElementKind.Step), beyond = line * Math.Exp(2 * step);
        double DoubtOf(ElementKind kind) => Array.FindIndex(joint.Elements, e => e.Kind == kind) is >= 0 and var k
            ? doubts[first + 1 + k] : 0;
        void Add(TdrFault fault, double sizeDoubt) =>
            Faults.Add(fault with { TimeDoubt = doubts[first], SizeDoubt = sizeDoubt });

        double reflection = joint.Has(ElementKind.Open) ? 1 : joint.Has(ElementKind.Short) ? -1 : Math.Tanh(step);
        bool isLast = index + 1 == ladder.Joints.Length;
        foreach (Element element in joint.Elements.Where(element => element.IsPart))
        {
            // Nothing shows of a part in series with an open, or across a short.
            if ((element.IsInSeries ? reflection : -reflection) > Total && element == joint.Elements.Last(other => other.IsPart))
                continue;
            // A lone capacitor at the end is read as across an open, and a lone inductor as before a short.
            bool turned = element.Order < 0 && (element.IsInSeries ? -reflection : reflection) > Total && isLast
                && joint.Elements.Count(other => other.IsPart) == 1;
            Element part = turned ? new(element.IsInSeries ? ElementKind.ShuntC : ElementKind.SeriesL, -element.Value) : element;
            reflection = turned ? Math.Sign(-reflection) : reflection;
            TdrFault fault = part.IsResistor ? Resistor(part, joint.Time, line) : Reactance(part, joint.Time, line);
            // A part that blocks DC reflects everything in the end, but may not get far within the record.
            double seenSize = part.Order < 0 ? 1 - Math.Exp((joint.Time - seen.Duration) / part.TimeConstant) : fault.Reflection;
            if (Math.Abs(seenSize) >= threshold)
                Add(fault, DoubtOf(element.Kind));
        }

        ohms = beyond;
        // A resistor that goes with a last reactance is part of that fault.
        bool isTotal = Math.Abs(reflection) > Total;
        if (isLast && !isTotal && Faults.Count > start && Faults[^1].Resistance is null)
        {
            Faults[^1] = Faults[^1] with { ImpedanceAfter = beyond };
        }
        else if (Math.Abs(reflection) >= threshold)
        {
            double doubt = isTotal ? 0 : DoubtOf(ElementKind.Step) / Math.Min(0.5, Math.Abs(step));
            Add(Level(joint.Time, line, reflection), doubt);
        }
        if (joint.Has(ElementKind.Taper) && !isLast)
            AddTaper(joint, ladder.Joints[index + 1].Time);
    }

    // With no echo from behind it, a resistor shows only as the step that it makes with the line there.
    private void FoldLastResistor()
    {
        int index = Faults.FindLastIndex(fault => fault.Resistance is not null);
        if (index < 0 || Faults[index] is not { Kind: TdrFaultKind.Step, Resistance: { } resistance } part
            || Faults[(index + 1)..].Any(next => next.Time != part.Time || next is not { Kind: TdrFaultKind.Step, Until: null }))
        {
            return;
        }
        double line = part.ImpedanceBefore!.Value, behind = index + 1 < Faults.Count ? Faults[^1].ImpedanceAfter!.Value : line;
        double both = part.IsInSeries ? resistance + behind : 1 / ((1 / resistance) + (1 / behind));
        Faults.RemoveRange(index, Faults.Count - index);
        if ((both - line) / (both + line) is var reflection && Math.Abs(reflection) >= threshold)
            Faults.Add(Level(part.Time, line, reflection) with { TimeDoubt = part.TimeDoubt });
    }

    // A taper that is not exponential is fitted as several, and is still one fault.
    private void AddTaper(Joint joint, double until)
    {
        (double from, double before) = (joint.Time, ohms);
        ohms *= Math.Exp(2 * joint.ValueOf(ElementKind.Taper));
        if (Faults is [.., { Until: { } end } last] && from - end < 4 * seen.Blur && last.Reflection * (ohms - before) > 0)
        {
            (from, before) = (last.Time, last.ImpedanceBefore!.Value);
            Faults.RemoveAt(Faults.Count - 1);
        }
        if ((ohms - before) / (ohms + before) is var reflection && Math.Abs(reflection) >= threshold)
            Faults.Add(Level(from, before, reflection) with { Kind = TdrFaultKind.Step, Until = until });
    }

    private static TdrFault Level(double time, double line, double reflection) =>
        new(reflection switch { > Total => TdrFaultKind.Open, < -Total => TdrFaultKind.Short, _ => TdrFaultKind.Step },
            time, reflection)
        {
            ImpedanceBefore = line,
            ImpedanceAfter = TdrResult.Ohms(line, reflection),
        };

    private static TdrFault Resistor(Element part, double time, double line) => Level(time, line, Math.Tanh(part.AsStep())) with
    {
        Resistance = line * Math.Exp(part.IsInSeries ? part.Value : -part.Value),
        IsInSeries = part.IsInSeries,
    };

    private TdrFault Reactance(Element part, double time, double line)
    {
        double seconds = Math.Exp(part.Order * part.Value), tau = part.TimeConstant / seen.Blur;
        double peak = (part.IsInSeries ? 1 : -1) * (part.Order < 0 ? 1 : Enumerable.Range(0, 100).Max(k => Decay(k / 20.0, tau)));
        TdrFault fault = part.Kind is ElementKind.SeriesC or ElementKind.ShuntC
            ? new(TdrFaultKind.Capacitive, time, peak) { Capacitance = seconds / line }
            : new(TdrFaultKind.Inductive, time, peak) { Inductance = seconds * line };
        return fault with { ImpedanceBefore = line, IsInSeries = part.IsInSeries };
    }

    // exp(-x/tau) from x = 0, seen through a unit Gaussian. For large z, exp(z^2) erfc(z) is taken from its series.
    private static double Decay(double x, double tau) => ((1 / tau) - x) / Constants.Sqrt2 is var z && z > 20
        ? Math.Exp(-x * x / 2) * (1 - (0.5 / (z * z))) / (2 * z * Constants.SqrtPi)
        : Math.Exp((0.5 / (tau * tau)) - (x / tau)) * SpecialFunctions.Erfc(z) / 2;
}
