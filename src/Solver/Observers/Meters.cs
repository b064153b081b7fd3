namespace TlTransient.Solver;

/// <summary>
/// Adds up the energy that each lumped part takes. Volts and amperes are each averaged over the step first:
/// that product is the one that the trapezoidal rule conserves.
/// </summary>
internal sealed class Meters(List<Meter> meters, double[] start)
{
    private readonly Dial[] dials = [.. meters.Select(meter => new Dial(meter.Volts, meter.Amps, start))];

    public void Add(double[] state)
    {
        foreach (ref Dial dial in dials.AsSpan())
            dial.Add(state);
    }

    public IEnumerable<(Meter Meter, double Joules)> Read(double step) =>
        meters.Zip(dials, (meter, dial) => (meter, meter.Scale * step * dial.Sum / 4));

    private struct Dial(Pair volts, Pair amps, double[] start)
    {
        private double lastVolts = volts.Read(start), lastAmps = amps.Read(start);

        public double Sum { get; private set; }

        public void Add(double[] state)
        {
            double v = volts.Read(state), i = amps.Read(state);
            Sum += (v + lastVolts) * (i + lastAmps);
            (lastVolts, lastAmps) = (v, i);
        }
    }
}
