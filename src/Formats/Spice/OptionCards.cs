namespace TlTransient.Formats.Spice;

/// <summary><c>.options</c>. Each is honoured, refused, known to leave the circuit alone, or named in a warning.</summary>
internal static class OptionCards
{
    /// <summary>Those that change the circuit.</summary>
    public static readonly string[] Physical = ["temp", "tnom", "gmin", "scale", "defl", "defw", .. AddedParts];

    private static readonly string[] Harmless =
    [
        // Tolerances, and the method of stepping in time.
        "reltol", "abstol", "vntol", "chgtol", "trtol", "pivtol", "pivrel", "pivot", "absv", "absi", "relv", "reli", "absvar",
        "relvar", "relq", "absh", "relh", "sstol", "method", "trap", "trapezoidal", "modtrap", "gear", "maxord", "minord", "xmu",
        "bypass", "minbreak", "lvltim", "dvdt", "accurate", "fast", "runlvl", "maxstep", "delmax", "rmax", "rmin", "imax", "imin",
        "trytocompact", "klu", "sparse", "solver", "epsmin", "num_threads",
        // The search for the DC state.
        "itl1", "itl2", "itl3", "itl4", "itl5", "itl6", "srcsteps", "srcstepmethod", "gminsteps", "gminfactor", "mindeltagmin",
        "stepgmin", "noopiter", "noopac", "nodedamping", "absdv", "reldv", "oldlimit", "converge", "ptrantau", "ptranmax",
        "advconv", "topologycheck",
        // What is printed and saved.
        "acct", "noacct", "list", "nomod", "nopage", "node", "opts", "noecho", "nobias", "noinit", "library", "expand", "width",
        "numdgt", "measdgt", "measform", "measout", "meascplxfmt", "limpts", "limtim", "cptime", "lvlcod", "post", "post_version",
        "probe", "ingold", "brief", "captab", "unwrap", "co", "csdf", "psf", "artist", "interp", "filetype", "savecurrents",
        "keepopinfo", "warn", "maxwarns", "warnlimit", "nowarn", "indverbosity", "plotwinsize", "plotreltol", "plotvntol",
        "plotabstol", "fastaccess", "nomarch", "baudrate", "delay", "debugtran",
        // For what is refused: other transistors, sizes without their names, and random functions.
        "badmos3", "wl", "seed",
        // Xyce's groups of options.
        "device", "timeint", "nonlin", "nonlin-tran", "linsol", "output",
    ];

    private static string[] AddedParts => ["rshunt", "cshunt", "gshunt", "rseries", "cshuntintern"];

    public static void Read(CardReader card)
    {
        NetlistContext context = card.Context;
        card.Insist(0, [.. AddedParts, "ramptime"]);
        card.Insist(1, "scalm");
        if (card.Take("parhier") is { Value.Key: "global" } rule)
            throw card.Card.Fault("parhier=global is not supported: a subcircuit's own params come first.", rule);
        context.Temperature = card.Named("temp") ?? context.Temperature;
        context.Nominal = card.Named("tnom") ?? context.Nominal;
        context.Scale =
            card.Card.At.Reading(card.Card.Keyword, () => Require.Positive(card.Named("scale"), "scale")) ?? context.Scale;
        if (card.Named("gmin") is { } gmin)
            context.Gmin = gmin >= 0 ? (gmin, card.Card.At) : throw card.Card.Fault("gmin cannot be negative.");
        foreach (string key in (string[])["l", "w", "m", "ad", "as"])
        {
            if (card.Named($"def{key}") is { } size)
                context.MosfetSizes[key] = size;
        }
        card.PassOver(Harmless);
        foreach (Word word in card.Rest())
            context.Warn(word.At, $"The option {word} is not applied. If it changes the circuit, the results will differ.");
    }
}
