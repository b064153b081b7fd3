using TlTransient.Circuits;

namespace TlTransient.Formats.Spice;

/// <summary>Turns the cards of parts into parts, by their first letters.</summary>
internal static class PartReader
{
    public static Part[] Read(CardReader card, PassiveCards passives, SourceCards sources)
    {
        try
        {
            if (UnsupportedParts.Refusal(card) is { } refusal)
                throw refusal;
            Part[] parts = char.ToUpperInvariant(card.Card.Keyword[0]) switch
            {
                'R' => [PassiveCards.Resistor(card)],
                'C' => [passives.Capacitor(card)],
                'L' => passives.Inductor(card),
                'K' => PassiveCards.Couplings(card),
                'V' => sources.Voltage(card),
                'I' => [sources.Current(card)],
                'P' => card.Has("port") ? sources.Voltage(card) : CoupledCards.Ngspice(card),
                'W' => CoupledCards.Hspice(card),
                'D' => [DeviceCards.Diode(card)],
                'M' => [MosfetCards.Read(card)],
                'S' => [BlockCards.Is(card.Card) ? BlockCards.Read(card) : DeviceCards.Switch(card)],
                'B' or 'E' or 'F' or 'G' or 'H' => ControlledCards.Read(card),
                'T' => [LineCards.Ideal(card)],
                'O' => [LineCards.Lossy(card, "ltra")],
                'Y' when card.Card.Keyword == "ytransline" => [LineCards.Xyce(card)],
                'Y' => [LineCards.Lossy(card, "txl")],
                'U' => [LineCards.Diffusive(card)],
                _ => throw card.Card.Fault(
                    "This is no part or card that SPICE knows. Start a comment with *, and a continued line with +."),
            };
            card.Finish();
            return [.. parts.Select(part => part with { Location = card.Card.At })];
        }
        catch (InputException fault) when (fault.Location is null)
        {
            throw card.Card.Fault(fault.Message);
        }
    }
}
