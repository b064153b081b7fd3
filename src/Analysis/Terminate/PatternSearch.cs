namespace TlTransient.Analysis;

/// <summary>
/// Finds the places on some knobs at which a score is highest, by steps that shrink. It tries few of the combinations.
/// </summary>
internal static class PatternSearch
{
    /// <summary>The least gains that are worth a move: from a score that is positive already, and from any other.</summary>
    private const double Gain = 5e-3, GainIfShort = 2e-4;

    private const int FirstStride = 4;

    /// <param name="starts">Places to begin from, besides the knobs' guesses.</param>
    public static int[] Best(Knob[] knobs, IEnumerable<int[]> starts, Func<int[], double> score)
    {
        int[] best = [.. knobs.Select(knob => knob.Guess)];
        if (knobs.All(knob => knob.Values.Length == 1))
            return best;
        double highest = score(best);
        bool Improves(int[] trial)
        {
            if (!trial.Zip(knobs).All(each => each.First >= 0 && each.First < each.Second.Values.Length)
                || score(trial) is var found && found <= highest + (highest < 0 ? GainIfShort : Gain))
                return false;
            (best, highest) = (trial, score(trial));
            return true;
        }

        // One knob or two are cheap to scan coarsely, outwards from the guess, until something passes.
        IEnumerable<int> Stops(Knob knob) =>
            Enumerable.Range(0, knob.Values.Length).Where(k => (k - knob.Guess) % (FirstStride * knobs.Length) == 0);
        IEnumerable<int[]> scan = starts.Any() ? [] : knobs
            .Aggregate((IEnumerable<int[]>)[[]], (sofar, knob) =>
                sofar.SelectMany(_ => Stops(knob), (places, k) => (int[])[.. places, k]))
            .OrderBy(places => places.Zip(knobs, (place, knob) => Math.Abs(place - knob.Guess)).Sum());
        foreach (int[] start in starts.Concat(scan.TakeWhile(_ => highest < 0)))
            Improves(start);
        for (int stride = knobs.Length == 1 ? FirstStride / 2 : FirstStride; stride > 0;)
        {
            bool moved = false;
            foreach (int[] way in Ways(knobs.Length, inPairs: stride == 2))
            {
                while (Improves([.. best.Zip(way, (place, sign) => place + (stride * sign))]))
                    moved = true;
            }
            stride /= moved ? 1 : 2;
        }
        return best;
    }

    // The worst of several limits has ridges, which only a move of two knobs at once can follow.
    private static IEnumerable<int[]> Ways(int count, bool inPairs) =>
        Enumerable.Range(0, (int)Math.Pow(3, count))
            .Select(code => Enumerable.Range(0, count).Select(k => (code / (int)Math.Pow(3, k) % 3) - 1).ToArray())
            .Where(way => way.Sum(Math.Abs) is var moved && (moved == 1 || (inPairs && moved == 2)))
            .OrderBy(way => way.Sum(Math.Abs));
}
