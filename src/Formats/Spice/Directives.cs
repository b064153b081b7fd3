namespace TlTransient.Formats.Spice;

/// <summary>
/// Sorts the cards that are not parts. A <c>.control</c> block is only read, for the analyses and the probes that it names.
/// </summary>
internal sealed class Directives(NetlistContext context)
{
    private string? lastCommand;

    public CardReader? Tran { get; private set; }

    public CardReader? Ac { get; private set; }

    public ProbeCards Probes { get; } = new(context);

    /// <summary>The nodes that <c>.ic</c> holds, as they were written, with their volts.</summary>
    public List<(Word Node, Scope Scope, double Volts)> Holds { get; } = [];

    public void Read(CardReader reader)
    {
        Card card = reader.Card;
        if (card.Is("tran"))
            Tran = Latest(Tran, reader);
        else if (card.Is("ac"))
            Ac = Latest(Ac, reader);
        else if (ProbeCards.Asks(card))
            Probes.Add(card, reader.Scope, card.IsCommand ? lastCommand : null);
        else if (card.IsCommand)
            Command(reader);
        else
            Other(reader);
        if (card.IsCommand && card.Keyword is "tran" or "ac" or "op" or "dc" or "noise" or "run" or "setplot")
            lastCommand = card.Keyword is "run" or "setplot" ? null : card.Keyword;
    }

    private CardReader Latest(CardReader? earlier, CardReader later)
    {
        static IEnumerable<string> Keys(CardReader reader) => reader.Card.Words.Skip(1).Select(word => word.Key);
        if (earlier is not null && !Keys(earlier).SequenceEqual(Keys(later)))
            context.Warn(
                earlier.Card.At, $"Only the last {later.Card.Keyword.TrimStart('.')} is run, at line {later.Card.At.Line}.");
        return later;
    }

    private void Command(CardReader reader)
    {
        Card card = reader.Card;
        if (card.Keyword is "alter" or "altermod" or "alterparam" or "source" or "circbyline")
            throw card.Fault("Commands are never executed, and this one would change the circuit. Use .step or --set.");
        if (card.Keyword is "option" or "options" || (card.Keyword == "set" && reader.Has("temp", "tnom")))
            AnalysisCards.Options(reader);
        else if (card.Keyword != "run")
            context.PassOver($"the command {Faults.Quote(card.Keyword)}", card.At);
    }

    private void Other(CardReader reader)
    {
        Card card = reader.Card;
        switch (card.Keyword)
        {
            case ".global":
            case ".step" when reader.Scope.Caller is null:
                break;
            case ".ic" or ".dcvolt":
                Hold(reader);
                break;
            case ".option" or ".options" or ".opt" or ".opts":
                AnalysisCards.Options(reader);
                break;
            case ".temp":
                context.Temperature = reader.Number("The temperature");
                reader.Finish();
                break;
            case ".op" or ".dc" or ".tf" or ".noise" or ".sens" or ".pz" or ".disto" or ".four" or ".fourier" or ".fft" or ".net"
                or ".sp" or ".lin" or ".meas" or ".measure":
                context.PassOver($"{card.Keyword}, which is not run", card.At);
                break;
            case ".backanno" or ".width" or ".nodeset" or ".protect" or ".unprotect" or ".prot" or ".unprot" or ".watch"
                or ".savebias" or ".wave" or ".csparam" or ".autoconverge":
                context.PassOver(card.Keyword, card.At);
                break;
            default:
                throw card.Fault(
                    "This card is not supported here, and leaving it out could change the answer. Remove it to go without.");
        }
    }

    // The words of v(a)=1 are v, and a with its value. LTspice's i(l1)=1 would hold a current.
    private void Hold(CardReader reader)
    {
        Card card = reader.Card;
        if (card.Words.Count < 3 || card.Words.Count % 2 == 0)
            throw card.Fault("Write each as v(node)=volts.");
        foreach (Word[] pair in card.Words.Skip(1).Chunk(2))
        {
            if (pair is not [{ Key: "v", Value: null }, { Value: { } volts } node])
                throw card.Fault(
                    "Write each as v(node)=volts. For an inductor's current, put IC= on its card and UIC on .tran.", pair[0]);
            Holds.Add((node, reader.Scope, reader.Scope.Number(volts)));
        }
    }
}
