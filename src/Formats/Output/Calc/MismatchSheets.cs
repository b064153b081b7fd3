using System.Numerics;
using TlTransient.Theory;

namespace TlTransient.Formats;

/// <summary>The answers of <c>calc mismatch</c> and <c>calc feedline</c>.</summary>
internal static class MismatchSheets
{
    /// <param name="reflection">Gamma with its angle, where that is known.</param>
    /// <param name="forward">In watts, where it is known.</param>
    public static Worksheet Of(Mismatch mismatch, double z0, Complex? reflection, double? forward)
    {
        (double lowest, double highest) = mismatch.ImpedanceRange(z0);
        Worksheet sheet = new Worksheet().Table("Mismatch").Figures(mismatch)
            .Row("mismatch_loss_db", "mismatch loss", Entry.Plain(mismatch.MismatchLoss, "dB"));
        sheet.Table("On the line")
            .Row("z0", "Z0", Entry.Of(z0, "ohm"))
            .Row("z_min", "impedance at a voltage minimum", Entry.Of(lowest, "ohm"))
            .Row("z_max", "impedance at a voltage maximum", Entry.Of(highest, "ohm"));
        if (reflection is { } gamma)
        {
            sheet.Row("impedance", "load", Entry.Rectangular(Waves.Impedance(gamma, z0), "ohm"))
                .Row("gamma", "Gamma", Entry.Polar(gamma));
        }
        return forward is { } watts ? sheet.Table("Power").Watts((watts, watts * mismatch.ReflectedShare)) : sheet;
    }

    /// <param name="forward">The watts that go forward at the transmitter, where they are known.</param>
    public static Worksheet Of(FeedLine feed, double? forward)
    {
        Worksheet sheet = new Worksheet().Table("Readings", ("transmitter", "at the transmitter"), ("antenna", "at the antenna"))
            .Figures(feed.AtInput, feed.AtLoad);
        PowerReadings power = feed.Readings(forward ?? 1);
        if (forward is not null)
            sheet.Watts((power.ForwardIn, power.ReflectedIn), (power.ForwardOut, power.ReflectedOut));
        double? efficiency = feed.AtInput.Reflection < 1 ? Math.Pow(10, -feed.TotalLoss / 10) : null;
        sheet.Table("Loss in the line")
            .Losses(feed.MatchedLoss, feed.AddedLoss)
            .Row("efficiency", "share of the net power that arrives", Entry.Percent(efficiency));
        if (forward is not null)
            sheet.Row("heat", "heat", Entry.Of(Math.Max(0, power.ForwardIn - power.ReflectedIn - power.Delivered), "W"));

        double ceiling = (feed with { AtLoad = Mismatch.FromReflection(1) }).AtInput.Vswr;
        sheet.Row("vswr_of_open", "VSWR that an open or a short would read", Entry.Of(ceiling));
        if (feed.AtLoad.Reflection > 0.8 && feed.MatchedLoss > 0)
        {
            sheet.Notes.Add("The reading is near that of an open or a short, so a small error in it or in the loss changes the "
                + "antenna's figures greatly. Check the far connector.");
        }
        return sheet;
    }

    /// <summary>Matched, added and total loss, in decibels.</summary>
    public static Worksheet Losses(this Worksheet sheet, double matched, double? added) => sheet
        .Row("matched_loss_db", "matched loss", Entry.Plain(matched, "dB"))
        .Row("added_loss_db", "added by the mismatch", Entry.Plain(added, "dB"))
        .Row("total_loss_db", "total loss", Entry.Plain(matched + added, "dB"));

    private static Worksheet Figures(this Worksheet sheet, params Mismatch[] places) => sheet
        .Row("vswr", "VSWR", places, place => Entry.Of(place.Vswr))
        .Row("gamma_magnitude", "|Gamma|", places, place => Entry.Of(place.Reflection))
        .Row("return_loss_db", "return loss", places, place => Entry.Plain(place.ReturnLoss, "dB"))
        .Row("reflected_share", "share of power reflected", places, place => Entry.Percent(place.ReflectedShare));

    private static Worksheet Watts(this Worksheet sheet, params (double Forward, double Reflected)[] places) => sheet
        .Row("forward", "forward power", places, place => Entry.Of(place.Forward, "W"))
        .Row("reflected", "reflected power", places, place => Entry.Of(place.Reflected, "W"))
        .Row("power", "net power", places, place => Entry.Of(place.Forward - place.Reflected, "W"));
}
