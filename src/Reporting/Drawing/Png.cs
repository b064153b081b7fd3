using System.Buffers.Binary;
using System.IO.Compression;

namespace TlTransient.Reporting;

/// <summary>Packs a picture of up to 256 colours. OxyPlot's own encoder does not compress.</summary>
internal static class Png
{
    /// <summary>Values as bytes, from 0 at minus the peak to 254 at the peak.</summary>
    public static byte[] Levels(float[] values, double peak) =>
        Array.ConvertAll(values, value => (byte)((127 * value / peak) + 127.5));

    /// <param name="levels">Row by row from the top, each pixel an index into the palette.</param>
    /// <param name="palette">Red, green and blue for each index.</param>
    /// <param name="isZeroClear">Whether the page shows through index 0.</param>
    public static byte[] Encode(byte[] levels, int width, byte[] palette, bool isZeroClear = false)
    {
        using MemoryStream pixels = new(), file = new();
        using (var zip = new ZLibStream(pixels, CompressionLevel.Optimal, leaveOpen: true))
        {
            // Each row starts with its filter: none.
            foreach (byte[] row in levels.Chunk(width))
                zip.Write([0, .. row]);
        }
        file.Write([0x89, .. "PNG\r\n\x1a\n"u8]);
        Chunk(file, [.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)(levels.Length / width)), 8, 3, 0, 0, 0]);
        Chunk(file, [.. "PLTE"u8, .. palette]);
        if (isZeroClear)
            Chunk(file, [.. "tRNS"u8, 0]);
        Chunk(file, [.. "IDAT"u8, .. pixels.ToArray()]);
        Chunk(file, [.. "IEND"u8]);
        return file.ToArray();
    }

    private static void Chunk(Stream file, byte[] named)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in named)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * 0xedb88320);
        }
        file.Write([.. BigEndian((uint)named.Length - 4), .. named, .. BigEndian(~crc)]);
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
