namespace TlTransient.Solver;

/// <summary>
/// A line's cells at DC: a ladder of their own resistances and leakages. Starting from this, and not from the continuous
/// line, is what keeps a constant source from making any wave.
/// </summary>
internal static unsafe class DcLadder
{
    /// <summary>
    /// Leaves the line in the steady state that it has between two generators, each behind that end's impedance.
    /// With those ends the ladder has one solution however little or much it loses.
    /// </summary>
    /// <param name="driven">Whether its distributed sources count.</param>
    public static (double Near, double Far) Settle(LeapfrogLine line, double nearEmf, double farEmf, bool driven)
    {
        int cells = line.Cells;
        double* v = line.Voltages.Values, i = line.Currents.Values;
        double Emf(int k) => driven && line.Drive is { } drive ? drive.Emf[k] : 0;
        double Inject(int k) => driven && line.Drive is { } drive ? drive.Inject[k] : 0;

        // Backwards: all that lies beyond a node is a conductance and a current. The fields hold them for the way back.
        double siemens = (1 / line.Far.Impedance) + line.Far.Leakage, amps = (farEmf / line.Far.Impedance) + Inject(cells);
        for (int k = cells - 1; k >= 0; k--)
        {
            (i[k], v[k + 1]) = (siemens, amps);
            double passed = 1 / (1 + (line.Currents.Loss(k) * siemens));
            amps = ((amps - (siemens * Emf(k))) * passed) + Inject(k);
            siemens = (siemens * passed) + (k == 0 ? line.Near.Leakage : line.Voltages.Loss(k));
        }

        line.Voltages.Rest(0, (amps + (nearEmf / line.Near.Impedance)) / (siemens + (1 / line.Near.Impedance)));
        for (int k = 0; k < cells; k++)
        {
            double ohms = line.Currents.Loss(k), through = ((i[k] * (v[k] + Emf(k))) - v[k + 1]) / (1 + (ohms * i[k]));
            line.Currents.Rest(k, through);
            line.Voltages.Rest(k + 1, v[k] + Emf(k) - (ohms * through));
        }
        return Finish(line);
    }

    /// <summary>Leaves the line with one voltage and one current all along.</summary>
    public static void Hold(LeapfrogLine line, double volts, double amps)
    {
        for (int k = 0; k < line.Cells; k++)
            line.Currents.Rest(k, amps);
        for (int k = 0; k <= line.Cells; k++)
            line.Voltages.Rest(k, volts);
        Finish(line);
    }

    private static (double Near, double Far) Finish(LeapfrogLine line)
    {
        line.Near.Rest();
        line.Far.Rest();
        return (line.Near.Voltage, line.Far.Voltage);
    }
}
