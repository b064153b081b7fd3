using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>One stream of symbols, and the source that sends it; or the two, for a differential pair.</summary>
internal sealed record Lane(SerialBits Bits, Source[] Sources)
{
    /// <summary>The whole symbols by which it starts late.</summary>
    public long Shift { get; } = (long)Math.Floor((Sources.Min(source => source.Waveform.Delay) / Bits.Interval) + 1e-9);

    public static List<Lane> In(Circuit circuit)
    {
        List<Lane> lanes = [];
        foreach (Source source in circuit.Sources)
        {
            if (SerialBits.Of(source.Waveform) is not { Amplitude: not 0 } bits)
                continue;
            if (lanes.FindLastIndex(lane => lane.IsCompletedBy(bits)) is >= 0 and var half)
                lanes[half] = new(lanes[half].Bits, [.. lanes[half].Sources, source]);
            else
                lanes.Add(new(bits, [source]));
        }
        return lanes;
    }

    public bool KeepsTimeWith(Lane other) => Math.Abs((other.Bits.Interval / Bits.Interval) - 1) < 1e-12;

    /// <summary>From the symbol that is sent at so many intervals after t = 0.</summary>
    public byte[] Symbols(long first, int count) => Bits.Symbols(first - Shift, count);

    /// <summary>The circuit with one edge of its whole amplitude in place of its bits, and all else at rest.</summary>
    public Circuit Stepped(Circuit circuit) => circuit.WithWaveforms(waveform =>
        Sources.Any(source => ReferenceEquals(source.Waveform, waveform)) && SerialBits.Of(waveform) is { } bits
            ? new Step(bits.Amplitude)
            {
                Offset = bits.Initial,
                Delay = Math.Max(0, bits.Delay - (Shift * bits.Interval)),
                Rise = bits.Rise,
                Edge = bits.Edge,
            }
            : new Dc(waveform.Initial));

    private bool IsCompletedBy(SerialBits other) => Sources.Length == 1 && other.Amplitude * Bits.Amplitude < 0
        && (other.Rate, other.Levels, other.Order, other.Pattern) == (Bits.Rate, Bits.Levels, Bits.Order, Bits.Pattern)
        && other.Taps.SequenceEqual(Bits.Taps) && Math.Abs(other.Delay - Bits.Delay) < Bits.Interval;
}
