using System.Numerics.Tensors;
using static TlTransient.Analysis.SymbolResponse;

namespace TlTransient.Analysis;

/// <summary>
/// One lane's share of a probe in a linear circuit: a copy of its pulse response for each symbol. The sum over each few symbols
/// is looked up, in a table of all that they can be.
/// </summary>
internal sealed class Superposition
{
    private readonly Lane lane;
    private readonly int bits, group, first, last;

    /// <summary>Each with how many symbols back its newest is. Stretches between echoes have none.</summary>
    private readonly List<(int Back, float[] Sums)> tables = [];

    private byte[] codes = [];

    /// <param name="centre">The sample of the response at which a row starts.</param>
    /// <param name="rows">How many will be asked for.</param>
    public Superposition(SymbolResponse response, int probe, int centre, long rows)
    {
        (lane, bits) = (response.Lane, response.Lane.Bits.Levels / 2);
        (group, first, last) = ((rows > 2000 && response.Symbols < 2000 ? 8 : 4) / bits, -1 - (centre / Samples),
            response.Symbols - (centre / Samples));
        double faint = 1e-9 * response.Pulses[probe].Max(Math.Abs);
        for (int back = first; back <= last; back += group)
        {
            float[] pulse = [.. Enumerable.Range(centre + (back * Samples), group * Samples)
                .Select(sample => (float)(response.At(probe, sample) / (lane.Bits.Levels - 1)))];
            if (pulse.All(value => Math.Abs(value) <= faint))
                continue;
            float[] sums = new float[Samples << (group * bits)];
            for (int code = 1; code < 1 << (group * bits); code++)
            {
                int place = int.TrailingZeroCount(code) / bits;
                TensorPrimitives.Add(sums.AsSpan((code - (1 << (place * bits))) * Samples, Samples),
                    pulse.AsSpan(place * Samples, Samples), sums.AsSpan(code * Samples, Samples));
            }
            tables.Add((back, sums));
        }
    }

    /// <summary>Makes ready for so many rows, from that of one symbol on.</summary>
    public void Load(long start, int rows)
    {
        codes = lane.Symbols(start - last - group, rows + last - first + group);
        for (int k = 1; k < codes.Length; k++)
            codes[k] = (byte)(((codes[k - 1] << bits) | codes[k]) & ((1 << (group * bits)) - 1));
    }

    /// <param name="row">Counted from the start that was loaded.</param>
    public void AddTo(Span<float> values, int row)
    {
        foreach ((int back, float[] sums) in tables)
            TensorPrimitives.Add(values, sums.AsSpan(codes[row + last + group - back] * Samples, Samples), values);
    }
}
