namespace TlTransient.Formats.Spice;

/// <summary>The functions that SPICE's dialects build in.</summary>
internal static class Functions
{
    /// <summary>Null if none of this name takes so many values.</summary>
    public static double? Apply(string name, double[] values) => (name, values) switch
    {
        (_, [var x]) when OfOne(name, x) is { } value => value,
        ("min", [_, ..]) => values.Min(),
        ("max", [_, ..]) => values.Max(),
        ("pow", [var x, var y]) => Math.Pow(x, y),
        ("pwr", [var x, var y]) => Math.Pow(Math.Abs(x), y),
        ("pwrs", [var x, var y]) => Math.CopySign(Math.Pow(Math.Abs(x), y), x),
        ("sign", [var x, var y]) => Math.CopySign(x, y),
        ("atan2", [var y, var x]) => Math.Atan2(y, x),
        ("hypot", [var x, var y]) => double.Hypot(x, y),
        ("mod" or "fmod", [var x, var y]) => x % y,
        ("if" or "ternary_fcn", [var condition, var first, var second]) => condition != 0 ? first : second,
        ("limit", [_, _, _]) => values.Order().ElementAt(1),
        ("table", [var x, _, _, ..]) when values.Length % 2 == 1 => Table(x, [.. values.Skip(1).Chunk(2).OrderBy(row => row[0])]),
        _ => null,
    };

    /// <summary>Why a name that other simulators know has no single value; null for any other name.</summary>
    public static string? Varying(string name) => name switch
    {
        "time" or "hertz" or "freq" or "s" or "v()" or "i()" or "ddt()" or "idt()" or "sdt()" =>
            $"A value that follows {name} makes a behavioural part, which is not supported. Give a constant.",
        "gauss()" or "agauss()" or "unif()" or "aunif()" or "mc()" or "flat()" or "rand()" or "random()" =>
            $"{name} is random, which is not supported. Give a constant, and vary it with .step.",
        _ => null,
    };

    private static double? OfOne(string name, double x) => name switch
    {
        "sqrt" => Math.Sqrt(x),
        "sqr" => x * x,
        "cbrt" => Math.Cbrt(x),
        "exp" => Math.Exp(x),
        "ln" or "log" => Math.Log(x),
        "log10" => Math.Log10(x),
        "log2" => Math.Log2(x),
        "db" => 20 * Math.Log10(Math.Abs(x)),
        "abs" or "fabs" => Math.Abs(x),
        "sgn" or "sign" => x > 0 ? 1 : x < 0 ? -1 : x,
        "floor" => Math.Floor(x),
        "ceil" => Math.Ceiling(x),
        "int" => Math.Truncate(x),
        "nint" => Math.Round(x),
        "round" => Math.Round(x, MidpointRounding.AwayFromZero),
        "u" or "stp" => x > 0 ? 1 : 0,
        "uramp" => Math.Max(x, 0),
        "sin" => Math.Sin(x),
        "cos" => Math.Cos(x),
        "tan" => Math.Tan(x),
        "asin" or "arcsin" => Math.Asin(x),
        "acos" or "arccos" => Math.Acos(x),
        "atan" or "arctan" => Math.Atan(x),
        "sinh" => Math.Sinh(x),
        "cosh" => Math.Cosh(x),
        "tanh" => Math.Tanh(x),
        "asinh" => Math.Asinh(x),
        "acosh" => Math.Acosh(x),
        "atanh" => Math.Atanh(x),
        _ => null,
    };

    private static double Table(double x, double[][] rows) => Array.FindIndex(rows, row => row[0] > x) switch
    {
        0 => rows[0][1],
        < 0 => rows[^1][1],
        var next => double.Lerp(rows[next - 1][1], rows[next][1], (x - rows[next - 1][0]) / (rows[next][0] - rows[next - 1][0])),
    };
}
