using TlTransient.Circuits;
using TlTransient.Theory;

namespace TlTransient.Cli;

/// <summary>The answer of <c>calc coax</c>, <c>twowire</c> and <c>microstrip</c>.</summary>
internal static class GeometrySheet
{
    /// <param name="frequency">The hertz at which to give the losses too.</param>
    public static Worksheet Of(LineGeometry geometry, double? frequency)
    {
        LineModel model = geometry.ToLine(1);
        Rlgc nominal = model.At(0);
        double vf = nominal.Velocity / Physics.LightSpeed;
        Worksheet sheet = new Worksheet().Table("Nominal")
            .Row("z0", "Z0", Entry.Of(nominal.Z0, "ohm"))
            .Row("vf", "velocity factor", Entry.Of(vf))
            .Row("effective_er", "effective er", Entry.Of(1 / (vf * vf)))
            .Row("delay_per_metre", "delay", Entry.Of(model.Delay, "s/m"))
            .Row("l", "L", Entry.Of(nominal.L, "H/m"))
            .Row("c", "C", Entry.Of(nominal.C, "F/m"))
            .Row("r", "R at DC", Entry.Of(nominal.R, "ohm/m"));
        sheet.Warnings.AddRange(model.Warnings);
        if (geometry is Coax coax)
        {
            // A wavelength then fits the mean circumference.
            double cutoff = nominal.Velocity / (Math.PI * (coax.Inner + coax.Outer) / 2);
            sheet.Row("cutoff", "first higher-order mode", Entry.Of(cutoff, "Hz"));
            if (frequency > cutoff)
                sheet.Warnings.Add($"Above {Si.Format(cutoff, "Hz")} this coax carries a second mode, which is left out.");
        }
        return frequency is { } hertz
            ? LineSheet.Constants(
                sheet.Table($"At {Si.Format(hertz, "Hz", 7)}", "at_frequency"), LineAtFrequency.Of(model, hertz), hertz)
            : sheet;
    }
}
