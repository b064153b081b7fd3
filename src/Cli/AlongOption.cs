using System.CommandLine;
using TlTransient.Circuits;
using TlTransient.Formats;

namespace TlTransient.Cli;

/// <summary>Chooses the path that distance plots follow through a network.</summary>
internal sealed class AlongOption : Option<string>
{
    public AlongOption()
        : base("--along") =>
        (Description, HelpName) = ("Plot distance along the path to this probe. Default: the trunk.", "v(node)");

    /// <param name="refusal">Why it cannot be honoured, if it cannot.</param>
    public Probe? Read(ParseResult parsed, Case study, string? refusal)
    {
        if (parsed.GetValue(this) is not { } text)
            return null;
        try
        {
            return refusal is null ? ProbeText.Parse(text, study.Circuit) : throw new InputException(refusal);
        }
        catch (InputException fault)
        {
            throw new InputException($"--along {Faults.Quote(text)}: {fault.Message}");
        }
    }
}
