using System.Numerics;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Theory;

public class PhasorLineTests
{
    private const double F = 100e6, Omega = Math.Tau * F, Wavelength = Physics.LightSpeed / F;
    private static readonly Sine Volt = new(1, F);

    [Fact]
    public void An_eighth_of_a_wave_gives_the_worked_answer()
    {
        var solution = Phasors.Solve(new CircuitBuilder()
            .Source(new Sine(10, F), 50).Line(50, 0.125 / F).Load(Impedance.FromComplex(new(50, 50), F)).Build(), F);
        (Complex volts, Complex amps) = solution.Along("line1", 0);
        Close(new(100, -50), volts / amps);
        Close(Polar(7.0711, -8.130), volts, 1e-5);
        Close(Polar(63.25e-3, 18.435), amps, 1e-4);
        Close(Polar(6.3246, -26.565), solution[Probe.VoltageAlong("line1", 1)], 1e-5);
        Close(-amps, solution[Probe.Current("source1")]);
        Close(solution.Along("line1", 1).Current, solution[Probe.Current("load1")]);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(0.3)]
    [InlineData(100.5)]
    public void An_open_line_on_an_ideal_source_stands_as_a_cosine(double waves)
    {
        var solution = Phasors.Solve(new CircuitBuilder().Source(Volt).Line(75, waves / F).Build(), F);
        Close(Math.Cos(Math.Tau * waves * 0.63) / Math.Cos(Math.Tau * waves), solution.Along("line1", 0.37).Voltage);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(3000)]
    [InlineData(1e6)]
    public void A_very_lossy_line_keeps_its_digits(double decibels)
    {
        var model = LineModel.Lossless(50, 2 / F).WithLoss(decibels);
        var solution = Phasors.Solve(new CircuitBuilder().Source(Volt, 50).Line(model).Load(50).Build(), F);
        Close(0.5, solution.Along("line1", 0).Voltage);
        Close(0.5 * Math.Pow(10, -decibels / 40), solution.Along("line1", 0.5).Voltage);
        Close(0.5 * Math.Pow(10, -decibels / 20), solution[Probe.Current("load1")] * 50);
    }

    [Theory]
    [InlineData(1e3, 0, 0, 1e-10)]
    [InlineData(0, 1e-7, 0.01, 0)]
    [InlineData(20, 0, 0, 0)]
    [InlineData(0, 0, 0, 1e-10)]
    [InlineData(0, 0, 0, 0)]
    public void A_line_needs_neither_L_nor_C(double r, double l, double g, double c)
    {
        Complex z = new(r, Omega * l), y = new(g, Omega * c), angle = Complex.Sqrt(z * y);
        Complex sinhc = angle == 0 ? 1 : Complex.Sinh(angle) / angle;
        var circuit = new CircuitBuilder().Source(Volt).Line(LineModel.Uniform(new(r, l, g, c), 1)).Load(80).Build();
        Close(1 / (Complex.Cosh(angle) + (z * sinhc / 80)), Phasors.Solve(circuit, F).Along("line1", 1).Voltage);
    }

    [Fact]
    public void A_dispersive_line_follows_its_exact_law_at_any_complex_frequency()
    {
        LineModel model = Cable.Named("RG-58").ToLine(30);
        var s = new Complex(2e6, 3e8);
        (Complex z, Complex y) = model.Laplace(0, s);
        var solution = Phasors.Solve(new CircuitBuilder().Source(new Step(1)).Line(model).Build(), s, _ => 1 / s);
        Close(1 / (s * Complex.Cosh(30 * Complex.Sqrt(z * y))), solution.Along("line1", 1).Voltage);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.7)]
    [InlineData(40.2)]
    public void An_exponential_taper_follows_its_closed_form(double waves)
    {
        // With Z0 = 50 exp(2 k x), V = exp((k - j b) x) is a solution, where b^2 = beta^2 - k^2.
        double length = waves * Wavelength, k = Math.Log(4) / (2 * length), beta = Math.Tau / Wavelength;
        Complex rate = k - (J * Complex.Sqrt((beta * beta) - (k * k))), other = (2 * k) - rate;
        Complex Open(double x) => (other * Complex.Exp(rate * (x - length))) - (rate * Complex.Exp(other * (x - length)));
        var circuit = new CircuitBuilder().Source(Volt).Line(LineModel.Taper(50, 200, TaperShape.Exponential, length)).Build();
        var solution = Phasors.Solve(circuit, F);
        Close(Open(length) / Open(0), solution.Along("line1", 1).Voltage, 1e-8);
        Close(Open(0.313 * length) / Open(0), solution.Along("line1", 0.313).Voltage, 1e-8);
    }

    [Fact]
    public void A_step_in_a_profile_is_two_lines()
    {
        Rlgc low = Rlgc.Lossless(30) with { R = 2 }, high = Rlgc.Lossless(90, 0.7);
        var table = LineModel.FromTable([(0, low), (0.77, low), (0.77, high), (2, high)]);
        var one = new CircuitBuilder().Source(Volt, 50).Line(table).Load(20).Build();
        var two = new CircuitBuilder().Source(Volt, 50).Line(LineModel.Uniform(low, 0.77)).Line(LineModel.Uniform(high, 1.23))
            .Load(20).Build();
        Close(Phasors.Solve(two, F)[Probe.Current("load1")], Phasors.Solve(one, F)[Probe.Current("load1")]);
    }

    [Theory]
    [InlineData(DistributedKind.Emf, null, true)]
    [InlineData(DistributedKind.Inject, null, false)]
    [InlineData(DistributedKind.Emf, 1e8, false)]
    [InlineData(DistributedKind.Inject, 1e8, true)]
    [InlineData(DistributedKind.Emf, Physics.LightSpeed, true)]
    public void A_distributed_source_on_a_matched_line_sends_the_sum_of_its_wavelets(
        DistributedKind kind, double? speed, bool uniform)
    {
        var model = uniform ? LineModel.Uniform(Rlgc.Lossless(50), 10) : LineModel.FromFunction(_ => Rlgc.Lossless(50), 10);
        var source = new DistributedSource(kind, Volt) { From = 2, To = 7, Speed = speed };
        var solution = Phasors.Solve(new CircuitBuilder().Shunt(50).Line(model, sources: [source]).Load(50).Build(), F);
        double beta = Omega / Physics.LightSpeed, sweep = Omega / speed ?? 0;
        static Complex Sum(double k, double span) => k == 0 ? span : (1 - Complex.Exp(-J * k * span)) / (J * k);
        (double ahead, double behind) = kind == DistributedKind.Emf ? (0.5, -0.5) : (25, 25);
        Close(ahead * Complex.Exp(-J * beta * 8) * Sum(sweep - beta, 5), solution.Along("line1", 1).Voltage, 1e-8);
        Close(behind * Complex.Exp(-J * beta * 2) * Sum(sweep + beta, 5), solution.Along("line1", 0).Voltage, 1e-8);
        Complex within = (ahead * Complex.Exp(-J * beta * 2) * Sum(sweep - beta, 2))
            + (behind * Complex.Exp(-J * sweep * 2) * Sum(sweep + beta, 3));
        Close(within, solution.Along("line1", 0.4).Voltage, 1e-8);
    }

    [Fact]
    public void A_swapped_return_inverts_and_a_floating_one_counts_as_zero()
    {
        Circuit With(Terminals far) => new(
        [
            new Source("v", new("in"), Volt) { Impedance = 50 },
            new Line("t", new("in"), far, LineModel.Lossless(50, 0.25 / F)),
            new Lumped("r", new(far.Minus, far.Plus), 50),
        ]);
        Close(0.5 * J, Phasors.Solve(With(new("gnd", "out")), F)[Probe.Voltage("out")]);
        Close(-0.5 * J, Phasors.Solve(With(new("out", "back")), F)[Probe.Voltage("out")]);
        Close(0, Phasors.Solve(With(new("out", "back")), F)[Probe.Voltage("back")]);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.5)]
    public void Two_lines_in_a_loop_are_one_of_half_the_impedance(double waves)
    {
        var circuit = new CircuitBuilder().Source(Volt, 50).Node("a").Line(100, waves / F).Node("b").Load(50)
            .From("a").Line(100, waves / F).Node("b").Build();
        var solution = Phasors.Solve(circuit, F);
        Close(Polar(0.5, -360 * waves), solution[Probe.Voltage("b")]);
    }

    [Fact]
    public void A_driven_resonance_with_no_loss_is_refused()
    {
        Refused("no steady state", () => Phasors.Solve(new CircuitBuilder().Source(Volt).Line(50, 0.25 / F).Build(), F));
        Refused("no steady state", () => Phasors.Solve(new CircuitBuilder().Source(Volt).Line(50, 7.5 / F).Load(0).Build(), F));
        Refused("no steady state", () => Phasors.Solve(new CircuitBuilder().CurrentSource(Volt).Line(50, 0.5 / F).Build(), F));
    }
}
