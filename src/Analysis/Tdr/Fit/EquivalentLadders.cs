using static TlTransient.Analysis.ElementKind;

namespace TlTransient.Analysis;

/// <summary>Other ladders whose first echoes are those of a given one. No small change leads from it to them.</summary>
internal static class EquivalentLadders
{
    private static readonly double[] Shares = [0.97, 0.9, 0.75, 0.55, 0.3];

    /// <summary>
    /// A step as a resistor and another step. The resistor lets through a share of each later echo, so the later joints reflect
    /// that much more, and the last may prove to be an open or a short. Only repeated echoes tell the share.
    /// </summary>
    public static IEnumerable<Ladder[]> Resistors(Ladder ladder) => ladder.Joints.Index().SkipLast(1).Reverse()
        .Where(at => !at.Item.Has(Taper) && at.Item is not { Time: 0, Elements: [{ Kind: Step, Value: > -0.01 and < 0.01 }] })
        .SelectMany(at => Resistors(ladder, at.Index));

    /// <summary>
    /// A resistor and a step that together match the line before them. They have no echo of their own, but turn back that of
    /// the last joint, which then comes again at the time of a repeat.
    /// </summary>
    /// <param name="resolution">The seconds within which two joints are one.</param>
    public static IEnumerable<Ladder[]> Matched(Ladder ladder, double repeat, double resolution)
    {
        double end = ladder.Joints is [.., var last] ? last.Time : 0, time = (2 * end) - repeat;
        if (time < -resolution || time > end - resolution)
            return [];
        int near = Array.FindIndex(ladder.Joints, joint => Math.Abs(joint.Time - time) < resolution);
        return near >= 0 ? ladder.Joints[near].Time == 0 ? Resistors(ladder, near) : []
            : Resistors(ladder.With(new Joint(time, new Element(Step))), ladder.Joints.Count(joint => joint.Time < time));
    }

    /// <summary>
    /// A capacitor across an open end as one in series before a short, and an inductor into a short as one across the line
    /// before an open. Null if the end is neither, or is not slow beside the way from there.
    /// </summary>
    /// <param name="time">The round trip to which the part moves.</param>
    public static Ladder? Moved(Ladder ladder, double time)
    {
        if (ladder.Joints is not [.., var last] || last.Elements.Where(element => element.Order != 0).ToArray() is not [var part]
            || part.TimeConstant < last.Time - time)
        {
            return null;
        }
        bool isCapacitor = part.Kind is ShuntC or SeriesC;
        double reflection = last.Has(Open) ? 1 : last.Has(Short) ? -1 : Math.Tanh(last.ValueOf(Step));
        if ((part.IsInSeries ? -reflection : reflection) < 0.9)
            return null;
        // The parts' sizes are against the line before them, which may be another one there.
        double change = 2 * ladder.Joints[..^1].Where(joint => joint.Time > time).Sum(joint => joint.ValueOf(Step));
        var moved = new Element(isCapacitor ? SeriesC : ShuntL, (-part.Order * part.Value) + (isCapacitor ? change : -change));
        // The part's slow echo may have been taken for a taper.
        Ladder ended = ladder with { Joints = [.. ladder.Joints.Select(joint => joint.Without(e => e.Kind == Taper))] };
        ended = ended.Replace(ladder.Joints.Length - 1, new(last.Time, new Element(isCapacitor ? Short : Open)));
        int shared = Array.FindIndex(ended.Joints, joint => joint.Time == time);
        return shared >= 0 ? ended.Replace(shared, ended.Joints[shared].With(moved)) : ended.With(new Joint(time, moved));
    }

    /// <summary>The part of a slow end at each joint before it, and at places along the way.</summary>
    public static IEnumerable<Ladder[]> Moves(Ladder ladder)
    {
        double[] joints = [.. ladder.Joints.Select(joint => joint.Time)];
        return joints.SkipLast(1).Select(time => new[] { time })
            .Append([.. Enumerable.Range(1, 11).Select(k => joints.LastOrDefault() * k / 12)])
            .Select(times => times.Select(time => Moved(ladder, time)).OfType<Ladder>().ToArray())
            .Where(starts => starts.Length > 0);
    }

    private static IEnumerable<Ladder[]> Resistors(Ladder ladder, int index)
    {
        Joint joint = ladder.Joints[index], rest = joint.Without(element => element.IsResistor || element.Kind == Step);
        (double step, double passed) = Apparent(joint);
        double total = passed * Math.Abs(Math.Tanh(ladder.Joints[^1].ValueOf(Step)));
        foreach (int sign in step > 0 ? [1, -1] : new[] { -1, 1 })
        {
            // The impedance that is seen for a resistor in series, and the admittance for one in shunt.
            double seen = Math.Exp(2 * sign * step);
            Ladder Passing(double share) => Louder(ladder, index, passed / share).Replace(index, rest.With(
                new(sign > 0 ? SeriesR : ShuntR, Math.Log((1 - share) * seen)), new(Step, sign * Math.Log(share * seen) / 2)));
            Ladder[] starts =
                [.. Shares.Concat([1 / seen, total, passed]).Where(share => share is > 0.02 and < 1).Select(Passing)];
            yield return starts;
            if (Unblocked(ladder.Joints[^1]) is { } lone)
                yield return [.. starts.Select(start => start.Replace(start.Joints.Length - 1, lone))];
        }
    }

    // Behind a resistor, a shunt capacitor's dip stops short of -1, as that of a series one before a low impedance does.
    // The same goes for inductors and peaks.
    private static Joint? Unblocked(Joint joint) =>
        joint.Elements.FirstOrDefault(element => element.Order < 0) is { Order: < 0 } part
            && (part.IsInSeries ? 1 : -1) * joint.ValueOf(Step) < 0
            ? new(joint.Time, Element.Reactance(part.IsInSeries ? ShuntC : SeriesL, part.TimeConstant / 2))
            : null;

    // The one step that reflects as a joint's resistors and step do, and the share of a later echo that the resistors pass.
    private static (double Step, double Passed) Apparent(Joint joint)
    {
        (double ohms, double passed) = (Math.Exp(2 * joint.ValueOf(Step)), 1);
        foreach (Element part in joint.Elements.Where(element => element.IsResistor).Reverse())
        {
            double before = part.IsInSeries ? ohms + Math.Exp(part.Value) : 1 / ((1 / ohms) + Math.Exp(part.Value));
            (ohms, passed) = (before, passed * Math.Min(ohms / before, before / ohms));
        }
        return (Math.Log(ohms) / 2, passed);
    }

    // With the first echo of each joint behind one multiplied, to first order.
    private static Ladder Louder(Ladder ladder, int index, double gain)
    {
        Element Scaled(Element element, bool isLast) => element switch
        {
            { Kind: Step } when gain * Math.Tanh(element.Value) is var reflection => isLast && Math.Abs(reflection) > 0.99
                ? new(reflection > 0 ? Open : Short)
                : new(Step, Math.Atanh(Math.Clamp(reflection, -0.95, 0.95))),
            { IsResistor: true } => element with { Value = element.Value + Math.Log(gain) },
            _ => element,
        };
        Joint Changed(Joint joint, bool isLast) => new Joint(joint.Time, [.. joint.Elements.Select(e => Scaled(e, isLast))])
            is var changed && (changed.Has(Open) || changed.Has(Short)) ? changed.Without(e => e.Kind is Load or Loss) : changed;
        return ladder with
        {
            Joints = [.. ladder.Joints.Select((joint, k) => k > index ? Changed(joint, k + 1 == ladder.Joints.Length) : joint)],
        };
    }
}
