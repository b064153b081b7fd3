using System.Numerics;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Theory;

public class RealLineTests
{
    private const double Mu = 4e-7 * Math.PI, Epsilon = 8.8541878e-12, Copper = 5.8e7;

    private static double SurfaceResistance(double frequency) => Math.Sqrt(Math.PI * frequency * Mu / Copper);

    [Theory]
    [InlineData("RG-58")]
    [InlineData("Cat5e")]
    [InlineData("LMR-400")]
    public void Points_from_a_curve_give_the_curve_back(string name)
    {
        Cable truth = Cable.Named(name);
        Cable fitted = Cable.FromDataSheet("mine", 50, 0.66, new[] { 1e6, 1e7, 1e8, 1e9 }.Select(f => (f, truth.MatchedLoss(f))));
        Assert.All([3e6, 3e7, 4e8], f => Close(truth.MatchedLoss(f), fitted.MatchedLoss(f), 1e-3));
        Assert.Empty(fitted.ToLine(1).Warnings);
    }

    [Fact]
    public void Few_points_are_met_and_bad_ones_are_reported()
    {
        Close(0.2, Cable.FromDataSheet("one", 50, 0.8, [(1e8, 0.1)]).MatchedLoss(4e8), 1e-5);
        // 0.01 sqrt(f) + 0.0001 f, with f in MHz.
        Close(0.24, Cable.FromDataSheet("two", 50, 0.8, [(1e8, 0.11), (9e8, 0.39)]).MatchedLoss(4e8), 1e-5);
        Assert.NotEmpty(Cable.FromDataSheet("falling", 50, 0.8, [(1e7, 0.3), (1e8, 0.2), (1e9, 0.1)]).ToLine(1).Warnings);
        Refused("one or more", () => Cable.FromDataSheet("none", 50, 0.8, []));
    }

    [Fact]
    public void Coax_has_its_closed_form()
    {
        const double A = 0.45e-3, B = 1.475e-3, F = 1e9, Omega = Math.Tau * F;
        LineModel model = new Coax(2 * A, 2 * B) { Permittivity = 2.25, LossTangent = 4e-4 }.ToLine(1);
        double c = Math.Tau * 2.25 * Epsilon / Math.Log(B / A), r = SurfaceResistance(F) * ((1 / A) + (1 / B)) / Math.Tau;
        (Complex series, Complex shunt) = model.Immittance(0, F);
        Close(r, series.Real, 1e-4);
        Close((Omega * Mu * Math.Log(B / A) / Math.Tau) + r, series.Imaginary, 1e-6);
        Close(Omega * c, shunt.Imaginary, 1e-7);
        Close(Omega * c * 4e-4, shunt.Real, 1e-7);
        Close(1 / (Copper * Math.PI * A * A), model.Immittance(0, 0).Series);
        Refused("swapped", () => new Coax(2, 1).ToLine(1));
    }

    [Fact]
    public void Two_wires_have_their_closed_form()
    {
        // Wheeler's rule: R = Rs/mu times the growth of L as the metal's surface recedes. It leaves out a term of
        // the size of the DC resistance, so it holds to 1e-4 only at a very high frequency.
        static double Inductance(double diameter) => Mu / Math.PI * Math.Acosh(3e-3 / diameter);
        LineModel model = new TwoWire(2e-3, 3e-3) { Permittivity = 4 }.ToLine(1);
        Close(Math.Sqrt(Mu / (4 * Epsilon)) / Math.PI * Math.Acosh(1.5), model.At(0).Z0, 1e-7);
        Close(SurfaceResistance(1e12) / Mu * (Inductance(2e-3 - 1e-8) - Inductance(2e-3 + 1e-8)) / 1e-8,
            model.Immittance(0, 1e12).Series.Real, 1e-4);
        Close(2 / (Copper * Math.PI * 1e-6), model.At(0).R);
    }

    // scikit-rf 0.15.4, MLine with disp='none', diel='frequencyinvariant' and rough=0. Sizes are in mm. That version does not
    // divide the thickness by the height, so it was given each cross-section scaled to a height of 1. Its Z0 for a thick strip
    // makes L depend on the dielectric (it reads up to 2.4% high here), so the figures are its Z0 in air and its effective er.
    [Theory]
    [InlineData(3, 1.6, 0.035, 4.4, 91.1421, 3.30080)]
    [InlineData(0.15, 0.1, 0.018, 3.7, 96.2962, 2.69448)]
    [InlineData(0.6, 0.635, 0.01, 9.8, 127.7146, 6.47118)]
    [InlineData(5, 0.5, 0.035, 2.2, 28.7582, 2.00968)]
    [InlineData(3, 1.6, 0, 4.4, 92.3048, 3.32545)]
    public void Microstrip_has_the_impedance_that_a_peer_finds(
        double w, double h, double t, double er, double inAir, double effective)
    {
        Rlgc constants = new Microstrip(w * 1e-3, h * 1e-3, t * 1e-3) { Permittivity = er }.ToLine(1).At(0);
        Close(inAir / Math.Sqrt(effective), constants.Z0, 1e-5);
        Close(effective, Math.Pow(Physics.LightSpeed / constants.Velocity, 2), 1e-5);
    }

    // The same peer at 1 GHz, in nepers per metre, for copper of no thickness and a loss tangent of 0.002.
    [Theory]
    [InlineData(3, 1.6, 4.4, 0.040474, 0.034587)]
    [InlineData(0.15, 0.1, 3.7, 0.630123, 0.030914)]
    [InlineData(0.6, 0.635, 9.8, 0.202148, 0.050606)]
    [InlineData(5, 0.5, 2.2, 0.069065, 0.027495)]
    public void Microstrip_has_the_loss_that_a_peer_finds(double w, double h, double er, double conductor, double dielectric)
    {
        LineModel model = new Microstrip(w * 1e-3, h * 1e-3, 0) { Permittivity = er, LossTangent = 0.002 }.ToLine(1);
        (Complex series, Complex shunt) = model.Immittance(0, 1e9);
        Close(conductor, series.Real / (2 * model.At(0).Z0), 1e-4);
        Close(dielectric, shunt.Real * model.At(0).Z0 / 2, 1e-4);
    }
}
