using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Formats.Spice;
using TlTransient.Reporting;
using TlTransient.Solver;

namespace TlTransient.Cli;

/// <summary>Runs a case's analyses, and writes their rows to files as they come.</summary>
/// <param name="raw">Whether each table is written as a rawfile too.</param>
/// <param name="suffix">Tells the files of one step of a sweep from the others'.</param>
internal sealed class RunFiles(OutputFiles output, bool raw, string suffix = "")
{
    public SimulationResult Transient(CaseFile file, RunOptions options, CancellationToken cancellation)
    {
        using Stream table = output.Create($"waveforms{suffix}.csv");
        using Stream? plot = raw ? output.Create($"waveforms{suffix}.raw") : null;
        var csv = new CsvWriter(table);
        csv.WriteRow(["time", .. file.Case.Probes.Select(probe => probe.Label)]);
        RawfileWriter? rawfile = plot is null ? null : RawfileWriter.Transient(plot, file.Case);
        RowHandler write = csv.WriteRow;
        SimulationResult result =
            Simulation.Run(file.Case, options with { OnRow = rawfile is null ? write : write + rawfile.WriteRow }, cancellation);
        rawfile?.Finish();
        return result;
    }

    /// <summary>Null if the case has no .ac.</summary>
    public AcResponse? Ac(CaseFile file, RunOptions options, CancellationToken cancellation)
    {
        if (file.Ac?.Run(options, cancellation) is not { } response)
            return null;
        using Stream table = output.Create($"ac{suffix}.csv");
        using Stream? plot = raw ? output.Create($"ac{suffix}.raw") : null;
        AcOutput.WriteCsv(table, response);
        if (plot is not null)
            RawfileWriter.WriteAc(plot, file.Case.Title, response);
        return response;
    }
}
