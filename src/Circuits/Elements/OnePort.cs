namespace TlTransient.Circuits;

/// <summary>What lies between two nodes. A plain number converts to a resistor of so many ohms.</summary>
public abstract record OnePort
{
    private protected OnePort()
    {
    }

    public static implicit operator OnePort(double ohms) => new Resistor(ohms);
}
