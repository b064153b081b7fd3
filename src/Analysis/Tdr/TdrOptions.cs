namespace TlTransient.Analysis;

/// <summary>The settings of a reflectometer. Each has an automatic choice.</summary>
public sealed record TdrOptions
{
    /// <summary>The seconds that the step takes from 10% to 90%. Its edge is Gaussian.</summary>
    public double? Rise { get; init => field = Require.Positive(value, "rise", "s"); }

    /// <summary>Turns time into distance. By default a case's own lines do, and a measurement takes 1.</summary>
    public double? VelocityFactor
    {
        get;
        init => field = value is null or (> 0 and <= 1)
            ? value
            : throw Require.Fault("vf", "vf is a fraction of the speed of light, above 0 and up to 1, such as 0.66 or 66%.");
    }

    /// <summary>The longest round trip to show, in seconds.</summary>
    public double? Stop { get; init => field = Require.Positive(value, "stop", "s"); }

    /// <summary>The least reflection that counts as a fault.</summary>
    public double Threshold
    {
        get;
        init => field = value is >= 1e-4 and < 1
            ? value
            : throw Require.Fault("threshold", "threshold is a reflection, from 0.01% to below 100%.");
    } = 0.01;
}
