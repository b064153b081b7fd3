using TlTransient.Analysis;
using static TlTransient.Tests.Solver.Bench;

namespace TlTransient.Tests.Analysis;

public class FigureTests
{
    private static ProbeFigures Measure(string source, string load, string more = "") =>
        Measurements.Of(Run($"circuit: [source: {{{source}}}, line: {{z0: 50, delay: 5 ns}}, "
            + $"node: out, load: {load}]\n{more}"))["v(out)"];

    [Theory]
    [InlineData("step: 10 V", 10, 0)]
    [InlineData("step: -10 V, offset: 7 V", -10, 6)]
    public void A_staircase_has_the_figures_of_its_series(string step, double incident, double initial)
    {
        // Each round trip multiplies the distance from the level by -1/6.
        ProbeFigures figures = Measure($"{step}, z: 25", "150");
        Assert.Equal(initial, figures.Initial, 1e-9);
        Assert.Equal(incident, figures.Incident!.Value, 1e-9);
        Assert.Equal(initial + (incident * 6 / 7), figures.Level!.Value, 1e-9);
        Assert.Equal(1 / 6.0, figures.Overshoot!.Value, 1e-9);
        Assert.Equal(1 / 36.0, figures.Ringback!.Value, 1e-9);
        Assert.Equal((0, 0), (figures.Undershoot, figures.Rise));
        Assert.Equal(5 * Ns, figures.Delay!.Value, 1e-15);
        Assert.Equal(25 * Ns, figures.Settling!.Value, 1e-15);
    }

    [Fact]
    public void An_exponential_has_the_figures_of_its_time_constant()
    {
        ProbeFigures figures = Measure("step: 1 V, z: 50", "20 pF");
        Assert.Equal(Math.Log(9) * Ns, figures.Rise!.Value, 2e-12);
        Assert.Equal((5 + Math.Log(2)) * Ns, figures.Delay!.Value, 2e-12);
        Assert.Equal((5 + Math.Log(50)) * Ns, figures.Settling!.Value, 1e-11);
    }

    [Fact]
    public void A_pulse_is_measured_against_the_level_that_it_has_no_time_to_reach()
    {
        // The load shows 4/3 and then 8/9 of the level; the falling edge, 15 ns on, takes 4/3 from 8/9.
        ProbeFigures figures = Measure("pulse: 1 V, width: 15 ns, z: 25", "open", "stop: 60 ns");
        Assert.Equal(1, figures.Level!.Value, 1e-9);
        Assert.Equal(1 / 3.0, figures.Overshoot!.Value, 1e-9);
        Assert.Equal(4 / 9.0, figures.Undershoot!.Value, 1e-9);
        Assert.Null(figures.Settling);
    }

    [Fact]
    public void A_wave_that_rings_for_ever_never_settles_and_a_sine_has_no_edge()
    {
        ProbeFigures ringing = Measure("step: 1 V", "open");
        Assert.Equal(1, ringing.Overshoot!.Value, 1e-9);
        Assert.Null(ringing.Settling);
        Assert.Null(Measure("sine: 1 V, frequency: 100 MHz, z: 50", "75").Overshoot);
    }
}
