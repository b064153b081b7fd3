using System.CommandLine;
using TlTransient.Circuits;
using TlTransient.Formats;

namespace TlTransient.Cli;

/// <param name="make">Takes the metres of each of the <paramref name="sizes"/>.</param>
internal sealed class GeometryCalculator(
    string name, string what, string example, QuantityOption[] sizes, Func<double[], LineGeometry> make)
    : Calculator(name, $"Z0, velocity, RLGC and loss of {what}.", $"calc {name} {example}")
{
    private readonly QuantityOption er = new("--er", Dimension.Number, "The dielectric's relative permittivity. Default: 1.");
    private readonly QuantityOption tand =
        new("--tand", Dimension.Number, "Its loss tangent, at --frequency.") { IsPositive = false, HelpName = "0.02" };
    private readonly QuantityOption sigma =
        new("--sigma", Dimension.Conductivity, "The metal's conductivity. Default: copper's.");
    private readonly QuantityOption frequency = new("--frequency", Dimension.Frequency, "Give R, G and the loss here too.");

    protected override IEnumerable<Option> Inputs => [.. sizes, er, tand, sigma, frequency];

    public static Verb[] All() =>
    [
        new GeometryCalculator(
            "coax", "a coaxial line", "--inner 0.9mm --outer 2.95mm --er 2.25 --tand 2e-4 --frequency 100MHz",
            [Size("--inner", "0.9mm", "The inner conductor's diameter."),
                Size("--outer", "2.95mm", "The shield's inside diameter.")],
            size => new Coax(size[0], size[1])),
        new GeometryCalculator(
            "twowire", "two parallel wires", "--diameter 2mm --spacing 150mm --frequency 7.1MHz",
            [Size("--diameter", "2mm", "Each wire's diameter."), Size("--spacing", "150mm", "From centre to centre.")],
            size => new TwoWire(size[0], size[1])),
        new GeometryCalculator(
            "microstrip", "a strip over a plane",
            "--width 3mm --height 1.6mm --thickness 35um --er 4.3 --tand 0.02 --frequency 1GHz",
            [
                Size("--width", "3mm", "The strip's width."), Size("--height", "1.6mm", "The dielectric's thickness."),
                Size("--thickness", "35um", "The strip's thickness."),
            ],
            size => new Microstrip(size[0], size[1], size[2])),
    ];

    protected override Worksheet Work(ParseResult parsed)
    {
        double? hertz = frequency.Read(parsed);
        if (hertz is null)
            parsed.Refuse("changes nothing without --frequency. Add that, or remove it.", tand);
        LineGeometry geometry = make([.. sizes.Select(size => parsed.Need(size, "The line"))]) with
        {
            Permittivity = er.Read(parsed) ?? 1,
            LossTangent = tand.Read(parsed) ?? 0,
            Frequency = Math.Clamp(hertz ?? 1e9, 1e3, 1e12),
            Conductivity = sigma.Read(parsed) ?? Physics.CopperConductivity,
        };
        Worksheet sheet = GeometrySheet.Of(geometry, hertz);
        if (geometry is Microstrip && !parsed.Has(er))
            sheet.Warnings.Add("With no --er the strip lies on air. FR-4 is about --er 4.3.");
        return sheet;
    }

    // The geometry checks its own sizes.
    private static QuantityOption Size(string option, string sample, string description) =>
        new(option, option == "--thickness" ? Dimension.Foil : Dimension.Length, description)
        {
            HelpName = sample,
            IsPositive = false,
        };
}
