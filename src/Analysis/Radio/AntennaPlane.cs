using System.Numerics;
using TlTransient.Circuits;
using TlTransient.Theory;

namespace TlTransient.Analysis;

/// <summary>
/// Where the antenna's own SWR is read: at the end of the line to the farthest load; or at the load itself, behind a tuner.
/// </summary>
/// <param name="Meters">A voltage and a current.</param>
/// <param name="Sign">What makes that current flow into the antenna.</param>
/// <param name="Z0">The ohms against which it is read, at a frequency.</param>
internal sealed record AntennaPlane(string Name, Probe[] Meters, int Sign, Func<double, double> Z0)
{
    public static AntennaPlane? Of(Circuit circuit, Station station, IReadOnlyList<TunerDesign> tuners)
    {
        var net = DrivenNet.Find(circuit);
        Site? site = net?.Between.Concat(net.Ends).Where(each => each.Parts.Intersect(station.Loads).Any())
            .MaxBy(each => each.Delay);
        if (site?.Ends[0] is not var (name, isFar)
            || circuit.Find(name) is not Line { Model.CarriesWaves: true, IsCoupled: false } feed)
            return station.Loads is [.., var last]
                ? new(last.Name, Station.Meters(last), 1, hertz => station.Own.At(hertz).Real) : null;
        (double end, double z0) = (isFar ? 1 : 0, Site.NominalZ0(feed, isFar));
        bool isAlone = site.Ends.Count == 1 && !tuners.Any(tuner => site.Parts.Any(part => part.Name == tuner.Name));
        return !isAlone && site.Parts.Intersect(station.Loads).Last() is Lumped load
            ? new(load.Name, Station.Meters(load), 1, _ => z0)
            : new($"what ends {name}", [Probe.VoltageAlong(name, end), Probe.CurrentAlong(name, end)], isFar ? 1 : -1, _ => z0);
    }

    public SwrReading Read(Complex volts, Complex amps, double frequency)
    {
        PlaneReading plane = new(volts, Sign * amps, Z0(frequency));
        return new(plane.Gamma, plane.Impedance);
    }
}
