using System.Text;
using TlTransient.Formats;

namespace TlTransient.Tests.Spice;

public class NetlistMutationTests
{
    private const string Dialects = """
        * The forms that ngspice does not read
        .lib parts.lib typical
        .step param rs list 10 {2*z}
        .param z 50
        V1 a 0 SINE(0 1 1g 0 0 0 3) AC 1 Rser={rs} Cpar=1p
        P1 b 0 port=1 z0=50
        I1 a b PWL file=points r=0 td=1n
        L1 a c 1u Rser=1 Cpar=1p
        L2 d 0 film 1u tc=1m,0
        K1 L1 L2 .5
        Y1 c 0 b 0 y len=2
        D1 d 0 ideal
        E1 e 0 POLY(1) (a,b) 0 2
        E2 f 0 TABLE {v(a)*2} = (0,0) (1,2) (2,{z})
        G1 g 0 POLY(2) a 0 b 0 1 2 3 4
        E3 g 0 DELAY a b TD=1n
        B1 h 0 I=v(a,b)>0 ? pwl(time,0,0,1n,1) : i(v1)*max(v(h),1)
        M1 h a 0 0 n w=2u l=1u ad=1p pd=2u
        S1 a b 0 mname=s
        .model s S tstonefile='a.s2p'
        .model n nmos tox=20n nsub=1e16 cj=1m cjsw=1n rsh=2
        .meas tran t trig v(a) val=0.5 rise=1 targ v(b)=v(a) td=1n cross=last
        .meas u find par('v(a)*2') at=1n
        .meas w param='t/u'
        .model y txl(r=1 l=1n c=1p length=1)
        .model ideal D(Ron=1 Vfwd=.5 Vrev=3)
        .control
        ac dec 3 1k 1meg
        plot db(e) v1#branch @l1[i] v(y1@50%) xlimit 0 1
        tran 1n 9n uic
        .endc
        """;

    private static readonly string[] Scraps =
    [
        .. "{}()[],;:=+-*/^?$@#'\"\\\t\n .0µ".Select(letter => $"{letter}"),
        "\n+", "1e308", "1e-320", "1e9999", " 0 ", " -1 ", "\uD800", "😀", "İ", " params: ", "\n.ends\n", "\n.subckt s ",
        "\n.end\n", "\n.control\n", "\n.endl\n", "\n.include ", "\n.model ", "\n.param ", "\n.step ", "\nX9 ",
        " sweep ", " uic ", " m=", " ic=",
    ];

    [Fact]
    public void A_damaged_netlist_gives_a_result_or_a_placed_error()
    {
        static CaseFile Read(string text) => CaseFile.Parse(text, "deck.cir", readFile: name =>
            Encoding.UTF8.GetBytes(name == "points" ? "0 0\n1n 1m"
                : name == "a.s2p" ? "# GHz S RI\n" + string.Concat(Enumerable.Range(0, 5).Select(k => $"{k} 0 0 1 0 1 0 0 0\n"))
                : ".lib typical\n.model film ind(l=2)\n.endl"));
        IEnumerable<string> decks = Directory.GetFiles(Netlists.Decks, "*.cir").Select(File.ReadAllText);
        foreach ((string text, int trials) in decks.Select(deck => (deck, 50)).Append((Dialects, 1000)))
        {
            Assert.NotEmpty(Read(text).Case.Circuit.Parts);
            var random = new Random(text.Length);
            for (int trial = 0; trial < trials; trial++)
            {
                string damaged = Damage(text, random);
                Exception? error = Record.Exception(() => Read(damaged));
                Assert.True(error is null or InputException { Location.Line: > 0 }, $"{damaged}\n{error}");
            }
        }
    }

    private static string Damage(string text, Random random)
    {
        var damaged = new StringBuilder(text);
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(damaged.Length), from = random.Next(text.Length - 12);
            string scrap = random.Next(5) switch
            {
                0 => "",
                1 => text.Substring(from, random.Next(12)),
                _ => Scraps[random.Next(Scraps.Length)],
            };
            damaged.Remove(at, Math.Min(random.Next(6), damaged.Length - at)).Insert(at, scrap);
        }
        return damaged.ToString();
    }
}
