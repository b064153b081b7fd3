using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TlTransient.Cli;

/// <summary>
/// The native build is compiled for processors with 128-bit vectors, so that it runs on all of them.
/// Where there are wider ones it hands over to a copy of itself, published beside it, that was compiled for those.
/// </summary>
internal static partial class WiderBuild
{
    /// <summary>Does not return if there is a better copy to run.</summary>
    public static void HandOver(string[] arguments)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled || Vector256.IsHardwareAccelerated
            || !OperatingSystem.IsLinux() || !X86Base.IsSupported)
            return;
        foreach (string suffix in Suffixes())
        {
            string path = $"{Environment.ProcessPath}-{suffix}";
            _ = Execv(path, [path, .. arguments, null]);
        }
    }

    private static string[] Suffixes()
    {
        // x86-64-v3: FMA, MOVBE, XSAVE in use, AVX and F16C; BMI1, AVX2 and BMI2; LZCNT. v4: AVX-512 F, DQ, CD, BW and VL.
        const uint Basic = (1 << 12) | (1 << 22) | (1 << 27) | (1 << 28) | (1 << 29);
        const uint Avx2 = (1 << 3) | (1 << 5) | (1 << 8), Lzcnt = 1 << 5;
        const uint Avx512 = (1 << 16) | (1 << 17) | (1 << 28) | (1 << 30) | (1u << 31);
        static bool Has(int register, uint bits) => ((uint)register & bits) == bits;
        if (X86Base.CpuId(0, 0).Eax < 13 || !Has(X86Base.CpuId(1, 0).Ecx, Basic)
            || !Has(X86Base.CpuId(int.MinValue + 1, 0).Ecx, Lzcnt))
            return [];

        // The bytes that the system saves on a task switch tell which registers it has turned on.
        int features = X86Base.CpuId(7, 0).Ebx, saved = X86Base.CpuId(13, 0).Ebx;
        return !Has(features, Avx2) || saved < 832 ? [] : Has(features, Avx512) && saved >= 2432 ? ["avx512", "avx2"] : ["avx2"];
    }

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execv(string path, string?[] arguments);
}
