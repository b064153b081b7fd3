using System.Runtime.CompilerServices;

namespace TlTransient.Solver;

/// <summary>
/// Where a line meets lumped parts. The half cell at the end, under the trapezoidal rule, is a conductance beside
/// a known current: I = v/Z - 2 b/Z, where b is the wave that arrives. So the parts at one end never wait for the other.
/// </summary>
internal sealed unsafe class LineEnd
{
    private readonly double* voltage;
    private readonly double* current;
    private readonly double signedImpedance;
    private readonly double twiceAdmittance;
    private readonly double share;
    private readonly Relaxation[] terms;
    private readonly double[] memory;
    private readonly FractionalDelay? delay;

    // The two waves on the line's side of the fractional delay, and the one that has come through it.
    private double arriving, leaving, arrived;
    private double known;

    /// <param name="direction">+1 where the cell's current flows into the line, -1 where it flows out.</param>
    /// <param name="remainder">A further delay, in steps.</param>
    /// <param name="shunt">The half cell's leakage, and the farads of its dielectric.</param>
    public LineEnd(double* voltage, double* current, double impedance, int direction,
        double remainder, Circuits.Rlgc shunt, Relaxation[] terms)
    {
        this.voltage = voltage;
        this.current = current;
        (Impedance, signedImpedance, twiceAdmittance) = (impedance, direction * impedance, 2 / impedance);
        delay = remainder > 0 ? new(remainder) : null;
        (Leakage, share, this.terms, memory) = (shunt.G, shunt.C, terms, new double[terms.Length]);
        Conductance = (1 / impedance) + Leakage + (share * terms.Sum(term => term.Instant));
    }

    public double Impedance { get; }

    public double Leakage { get; }

    /// <summary>What the circuit sees.</summary>
    public double Conductance { get; }

    /// <summary>Amperes that distributed sources feed into the half cell.</summary>
    public double Injected { get; set; }

    public double Voltage { get; private set; }

    /// <summary>Into the line.</summary>
    public double Current => (Conductance * Voltage) - known;

    /// <summary>Watts turning to heat in the half cell.</summary>
    public double Heat
    {
        get
        {
            double watts = Leakage * Voltage * Voltage;
            for (int m = 0; m < terms.Length; m++)
                watts += share * terms[m].Drag * Math.Pow(Voltage - memory[m], 2);
            return watts;
        }
    }

    /// <summary>Joules in the half cell and the fractional delay.</summary>
    public double Stored(double step)
    {
        double joules = step / Impedance * ((*voltage * *voltage / 4) + (delay?.Held ?? 0));
        for (int m = 0; m < terms.Length; m++)
            joules += share * terms[m].Weight / terms[m].Pole * memory[m] * memory[m] / 2;
        return joules;
    }

    /// <summary>Takes up the steady state that the cells hold.</summary>
    public void Rest()
    {
        Voltage = *voltage;
        leaving = (Voltage + (signedImpedance * *current)) / 2;
        arrived = arriving = Voltage - leaving;
        delay?.Fill(arriving, leaving);
        Array.Fill(memory, Voltage);
        known = (twiceAdmittance * arrived) + Injected + Relax();
    }

    /// <summary>The known current that the line pushes into the circuit at this step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Arrive()
    {
        double wave = arriving = leaving - (signedImpedance * *current);
        arrived = wave = delay is null ? wave : delay.Inward(wave);
        double amps = (twiceAdmittance * wave) + Injected;
        return known = terms.Length == 0 ? amps : amps + Relax();
    }

    /// <summary>Takes the voltage that the circuit settled on, and sends its wave down the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Depart(double volts)
    {
        double wave = volts - arrived;
        leaving = wave = delay is null ? wave : delay.Outward(wave);
        *voltage = wave + arriving;
        Voltage = volts;
    }

    public void Flush()
    {
        Field.Flush(memory);
        if (Math.Abs(leaving) < Field.Negligible)
            leaving = 0;
    }

    // Takes the half cell's dielectric one step on, and returns the current that it gives back.
    private double Relax()
    {
        double amps = 0;
        for (int m = 0; m < terms.Length; m++)
            amps += share * terms[m].Instant * (memory[m] += terms[m].Rate * (Voltage - memory[m]));
        return amps;
    }
}
