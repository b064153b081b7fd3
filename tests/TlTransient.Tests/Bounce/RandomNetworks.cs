
namespace TlTransient.Tests.Bounce;

/// <summary>Seeded networks of ideal lines and resistors, with every time a whole number of nanoseconds.</summary>
internal static class RandomNetworks
{
    public const double Nano = 1e-9;

    /// <summary>Trees and loops with several sources. Some have offsets, sloping edges, a charged line or a switch.</summary>
    public static Case Make(int seed, int mostLines = 6)
    {
        var random = new Random(seed);
        double Ohms() => 10 * Math.Pow(40, random.NextDouble());
        bool switched = seed % 4 == 0;
        Waveform Wave()
        {
            double size = (8 * random.NextDouble()) - 3, rise = seed % 4 == 1 ? random.Next(1, 3) * Nano : 0;
            Waveform shape = random.Next(2) == 0
                ? new Step(size) { Rise = rise }
                : new Pulse(size, random.Next(1, 7) * Nano)
                {
                    Rise = rise,
                    Fall = 2 * rise,
                    Period = random.Next(3) == 0 ? 15 * Nano : null
                };
            return shape with { Delay = random.Next(4) * Nano, Offset = random.Next(3) == 0 ? random.NextDouble() : 0 };
        }

        CircuitBuilder pen = new CircuitBuilder().Source(Wave(), Ohms()).Node("n0");
        int lines = random.Next(1, mostLines + 1);
        for (int k = 1; k <= lines; k++)
        {
            pen.From($"n{random.Next(k)}");
            if (random.Next(3) == 0)
                pen.Series(Ohms());
            pen.Line(Ohms(), random.Next(1, 6) * Nano).Node($"n{k}");
            _ = random.Next(7) switch
            {
                0 => pen.CurrentSource(Wave(), Ohms()),
                1 => pen.Shunt(Ohms(), rail: 2.5),
                2 => pen.Line(Ohms(), random.Next(1, 6) * Nano).Node($"n{random.Next(k)}"),
                3 => pen,
                _ => pen.Load(Ohms()),
            };
        }
        if (switched)
            pen.From("n1").Series(new TimedSwitch(closes: 6 * Nano, opens: 17 * Nano))
                .Line(LineModel.Lossless(Ohms(), 2 * Nano), initial: 4).Shunt(Ohms());
        Circuit circuit = pen.Build();
        return new(circuit)
        {
            Stop = 30 * Nano,
            Probes =
            [
                .. circuit.NamedNodes.Select(node => Probe.Voltage(node)),
                .. circuit.Parts.Select(part => Probe.Current(part.Name)),
                .. circuit.Lines.Select(line => Probe.VoltageAlong(line.Name, 1)),
            ],
        };
    }
}
