using MathNet.Numerics.Providers.LinearAlgebra;
using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>A group of lumped parts that only lines join to the rest, and so a small system of equations of its own.</summary>
internal sealed class Junction
{
    /// <summary>Its matrix is dense, so this bounds the time and the memory that it takes.</summary>
    public const int MostUnknowns = 3000;

    private readonly Netlist netlist;
    private readonly List<Entry> entries = [];
    private readonly Dictionary<int, int> indexOf = [];

    private Junction(Netlist netlist) => this.netlist = netlist;

    public List<int> Unknowns { get; } = [];

    public List<int> Inputs { get; } = [];

    public List<Store> Stores { get; } = [];

    public List<Device> Devices { get; } = [];

    /// <summary>A part to name in messages.</summary>
    public Part Part => netlist.Owners[Unknowns[0]];

    public static List<Junction> Split(Netlist netlist, IEnumerable<Entry> equations)
    {
        Entry[] entries = [.. equations.Where(entry => entry.Row != 0 && entry.Column != 0)];
        DisjointSets sets = new(netlist.Slots);
        void Join(int row, Pair slots)
        {
            foreach (int slot in (ReadOnlySpan<int>)[slots.Plus, slots.Minus])
            {
                if (!netlist.IsInput(slot) && row != 0)
                    sets.Join(row, slot);
            }
        }
        int Home(Device device) => Math.Max(device.Nodes.Plus, device.Nodes.Minus);
        foreach (Entry entry in entries)
            Join(entry.Row, new(entry.Column));
        foreach (Store store in netlist.Stores)
            store.Terms.Select(term => term.Level).Append(store.Flow).ToList().ForEach(slots => Join(store.Row, slots));
        foreach (Device device in netlist.Devices)
            Join(Home(device), device.Control);

        OrderedDictionary<int, Junction> junctions = [];
        Junction Of(int slot) =>
            junctions.TryGetValue(sets.Find(slot), out Junction? found) ? found : junctions[sets.Find(slot)] = new(netlist);
        for (int slot = 1; slot < netlist.Slots; slot++)
        {
            if (!netlist.IsInput(slot))
                Of(slot).Include(slot);
        }
        foreach (Entry entry in entries)
            Of(entry.Row).Include(entry.Column).entries.Add(entry);
        foreach (Store store in netlist.Stores)
            Of(store.Row).Include(store.History).Stores.Add(store);
        foreach (Device device in netlist.Devices.Where(device => Home(device) != 0))
            Of(Home(device)).Devices.Add(device);
        return [.. junctions.Values];
    }

    /// <summary>
    /// How every unknown answers every input, where each store obeys rate charge - theta flow = history.
    /// With theta = 1 that is the Laplace transform at s = rate. Null if the equations have no single solution.
    /// </summary>
    public Response? Respond(double rate, Func<Store, double> theta)
    {
        int size = Unknowns.Count;
        if (size > MostUnknowns)
        {
            throw Part.Fault($"The lumped parts around {Part.Name} make {size} equations, over the limit of {MostUnknowns}. "
                + "Use lines in place of long ladders, or split the circuit.");
        }
        List<Entry> all = [.. entries];
        foreach (Store store in Stores)
        {
            store.Terms.ForEach(term => all.Stamp(new(store.Row), term.Level, rate * term.Size));
            all.Stamp(new(store.Row), store.Flow, -theta(store));
            all.Add(new(store.Row, store.History, -1));
        }

        // Column by column, as the library wants them.
        double[] matrix = new double[size * size], answers = new double[size * Inputs.Count];
        foreach ((int row, int column, double value) in all.Where(entry => entry.Row != 0 && entry.Column != 0))
        {
            if (netlist.IsInput(column))
                answers[(indexOf[column] * size) + indexOf[row]] -= value;
            else
                matrix[(indexOf[column] * size) + indexOf[row]] += value;
        }
        return Solve(matrix, answers, size) ? new Response(this, answers) : null;
    }

    public Response RespondOrRefuse(double rate, Func<Store, double> theta) => Respond(rate, theta)
        ?? throw Part.Fault(
            $"The circuit around {Part.Name} has no single solution. Look for ideal sources or windings that fight each other.");

    // Rows and columns are scaled by powers of two first: ohms run from tiny to huge, and a small pivot should mean singular.
    private static bool Solve(double[] matrix, double[] answers, int size)
    {
        static double Unit(double largest) => largest > 0 ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
        double[] rows = new double[size], columns = new double[size];
        for (int k = 0; k < matrix.Length; k++)
            rows[k % size] = Math.Max(rows[k % size], Math.Abs(matrix[k]));
        rows = Array.ConvertAll(rows, Unit);
        for (int k = 0; k < matrix.Length; k++)
            columns[k / size] = Math.Max(columns[k / size], Math.Abs(matrix[k] *= rows[k % size]));
        columns = Array.ConvertAll(columns, Unit);
        for (int k = 0; k < matrix.Length; k++)
            matrix[k] *= columns[k / size];
        for (int k = 0; k < answers.Length; k++)
            answers[k] *= rows[k % size];

        int[] pivots = new int[size];
        ManagedLinearAlgebraProvider.Instance.LUFactor(matrix, size, pivots);
        if (!Enumerable.Range(0, size).All(k => Math.Abs(matrix[(k * size) + k]) > 1e-14))
            return false;
        if (answers.Length > 0)
            ManagedLinearAlgebraProvider.Instance.LUSolveFactored(answers.Length / size, matrix, size, pivots, answers);
        for (int k = 0; k < answers.Length; k++)
            answers[k] *= columns[k % size];
        return true;
    }

    private Junction Include(int slot)
    {
        List<int> slots = netlist.IsInput(slot) ? Inputs : Unknowns;
        if (indexOf.TryAdd(slot, slots.Count))
            slots.Add(slot);
        return this;
    }

    internal sealed class Response(Junction junction, double[] answers)
    {
        /// <summary>What one unit of an input adds to an unknown.</summary>
        public double this[int unknown, int input] => unknown == 0 || !junction.indexOf.TryGetValue(input, out int column)
            ? 0
            : answers[(column * junction.Unknowns.Count) + junction.indexOf[unknown]];

        public double Of(Pair value, int input) => this[value.Plus, input] - this[value.Minus, input];

        public double ChargeOf(Store store, int input) => store.Terms.Sum(term => term.Size * Of(term.Level, input));
    }
}
