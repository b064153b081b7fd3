using TlTransient.Circuits;

namespace TlTransient.Formats.Spice;

/// <summary>Turns the cards of parts into parts, by their first letters.</summary>
internal static class PartReader
{
    public static Part[] Read(CardReader card, PassiveCards passives, SourceCards sources)
    {
        try
        {
            Part[] parts = char.ToUpperInvariant(card.Card.Keyword[0]) switch
            {
                'R' => [PassiveCards.Resistor(card)],
                'C' => [passives.Capacitor(card)],
                'L' => passives.Inductor(card),
                'K' => PassiveCards.Couplings(card),
                'V' => sources.Voltage(card),
                'I' => [sources.Current(card)],
                'P' when card.Has("port") => sources.Voltage(card),
                'D' => [DeviceCards.Diode(card)],
                'S' => [DeviceCards.Switch(card)],
                'E' or 'F' or 'G' or 'H' => [DeviceCards.Controlled(card)],
                'T' => [LineCards.Ideal(card)],
                'O' => [LineCards.Lossy(card, "ltra")],
                'Y' when card.Card.Keyword == "ytransline" => [LineCards.Xyce(card)],
                'Y' => [LineCards.Lossy(card, "txl")],
                'U' => [LineCards.Diffusive(card)],
                var letter => throw card.Card.Fault(Refusal(letter)),
            };
            card.Finish();
            return [.. parts.Select(part => part with { Location = card.Card.At })];
        }
        catch (InputException fault) when (fault.Location is null)
        {
            throw card.Card.Fault(fault.Message);
        }
    }

    private static string Refusal(char letter) => letter switch
    {
        'Q' or 'M' or 'J' or 'Z' => "A transistor is not supported. Model a driver as a source with a resistance.",
        'B' => "A behavioural source (B) is not supported. Use V or I with PWL, or a linear E, F, G or H.",
        'P' => "A coupled line (P) is not supported. Single lines are T, O, Y and U.",
        'W' => "A coupled line or a current-controlled switch (W) is not supported. Single lines are T, O, Y and U; "
            + "an H source can work an S switch.",
        'A' or 'N' => "A code model is not supported.",
        _ => "This is no part or card that SPICE knows. Start a comment with *, and a continued line with +.",
    };
}
