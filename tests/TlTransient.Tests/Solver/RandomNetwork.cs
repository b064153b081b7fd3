namespace TlTransient.Tests.Solver;

/// <summary>Seeded passive networks of lines and lumped parts, with branches and loops, between nodes n0, n1 and so on.</summary>
internal static class RandomNetwork
{
    /// <param name="dispersive">Whether lines may taper, and have skin and dielectric loss.</param>
    public static List<Part> Parts(int seed, bool dispersive = false)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        Impedance Element() => random.Next(7) switch
        {
            0 => new Capacitor(Between(1e-13, 2e-11)),
            1 => Between(5, 200) + new Inductor(Between(1e-10, 5e-8)),
            2 => Between(20, 2000) | new Capacitor(Between(1e-13, 1e-11)),
            3 => (Between(5, 100) + new Inductor(Between(1e-9, 2e-8))) | new Capacitor(Between(1e-13, 5e-12)),
            _ => Between(5, 500),
        };
        LineModel Model()
        {
            LineModel line = LineModel.Lossless(
                Between(20, 200), random.Next(8) == 0 ? Between(1e-12, 5e-11) : Between(2e-10, 3e-9));
            return random.Next(dispersive ? 7 : 4) switch
            {
                0 => line.WithResistance(Between(1, 50)),
                1 => line.WithResistance(Between(1, 20)).WithConductance(Between(1e-4, 5e-3)),
                4 => line.WithSkinEffect(Between(1e-4, 2e-3)),
                5 => line.WithDielectricLoss(Between(1e-3, 3e-2)),
                6 => LineModel.Taper(Between(30, 150), Between(30, 150), TaperShape.Linear, line.Length),
                _ => line,
            };
        }

        int nodes = random.Next(2, 6);
        List<Part> parts = [new Lumped("anchor", new("n0"), Between(10, 200))];
        for (int k = 1; k < nodes + random.Next(2); k++)
        {
            // The link after the last node closes a loop.
            (string from, string to) = k < nodes ? ($"n{random.Next(k)}", $"n{k}") : ("n0", $"n{nodes - 1}");
            parts.Add(k == 1 || random.Next(4) > 0
                ? new Line($"line{k}", new(from), new(to), Model())
                : new Lumped($"series{k}", new(from, to), Element()));
            if (k < nodes && (k == 1 || random.Next(3) > 0))
                parts.Add(new Lumped($"shunt{k}", new(to), k == 1 ? Between(20, 500) : Element()));
        }
        return parts;
    }

    /// <summary>Tries the first so many seeds, and names the one that fails.</summary>
    public static void ForNetworks(int count, Action<int> test)
    {
        for (int seed = 0; seed < count; seed++)
        {
            if (Record.Exception(() => test(seed)) is { } fault)
                Assert.Fail($"Network {seed}: {fault}");
        }
    }

    /// <summary>A current source into a node.</summary>
    public static Source Drive(string node, Waveform amps) => new($"drive {node}", new(node), amps) { Signal = Signal.Current };
}
