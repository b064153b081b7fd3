using System.Numerics;
using TlTransient.Circuits;

namespace TlTransient.Analysis;

/// <summary>Where the antenna's own SWR is read: at the farthest load, or at the end of its line if it is several parts.</summary>
/// <param name="Meters">A voltage and a current.</param>
/// <param name="Sign">What makes that current flow into the antenna.</param>
/// <param name="Z0">The ohms against which it is read, at a frequency.</param>
internal sealed record AntennaPlane(string Name, Probe[] Meters, int Sign, Func<double, Complex> Z0)
{
    public static AntennaPlane? Of(Circuit circuit, Station station)
    {
        var net = DrivenNet.Find(circuit);
        Site? site = net?.Between.Concat(net.Ends).Where(each => each.Parts.Intersect(station.Loads).Any()).MaxBy(each => each.Delay);
        if (site?.Ends[0] is not var (name, isFar) || circuit.Find(name) is not Line { Model.CarriesWaves: true } feed)
            return station.Loads is [.., var last] ? new(last.Name, Station.Meters(last), 1, station.Own.At) : null;
        Complex Z0(double frequency) => Site.Z0Of(feed, isFar, frequency);
        double end = isFar ? 1 : 0;
        return site.Parts.Intersect(station.Loads).ToArray() is [Lumped only] ? new(only.Name, Station.Meters(only), 1, Z0)
            : new($"the end of {name}", [Probe.VoltageAlong(name, end), Probe.CurrentAlong(name, end)], isFar ? 1 : -1, Z0);
    }

    public SwrReading Read(Complex volts, Complex amps, double frequency)
    {
        PlaneReading plane = new(volts, Sign * amps, Z0(frequency));
        return new(plane.Gamma, plane.Impedance);
    }
}
