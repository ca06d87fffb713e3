using System.IO.Compression;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Sheets;

/// <summary>The sizes past which a file of rows and columns is refused, before memory or time is spent on it.</summary>
internal static class SheetLimits
{
    public const int MaxColumns = 16_384;

    /// <summary>Any file may unpack to this size.</summary>
    public const long FreeBytes = 32 << 20;

    /// <summary>Sampled signals as text pack about 3 to 30 times; a deflate bomb packs 1,000 times.</summary>
    public const int MaxExpansion = 200;

    /// <summary>Beyond a fixed allowance, gaps may be this many times as long as the data.</summary>
    public const int MaxGapsPerSample = 10;

    private const int MaxCellsPerByte = 16;

    public static void CheckColumns(string place, int count)
    {
        if (count > MaxColumns)
            throw new InputException(Invariant($"{place} has {count} cells; the limit is {MaxColumns}. Save it with one sample a row."));
    }

    public static void CheckExpansion(string name, double storedBytes, double unpackedBytes)
    {
        if (unpackedBytes > FreeBytes && unpackedBytes > MaxExpansion * storedBytes)
        {
            throw new InputException(Invariant(
                $"'{name}' unpacks to over {MaxExpansion} times its size, unlike recorded data. If you trust it, unpack it first."));
        }
    }

    /// <summary>An entry never gives more bytes than the archive states for it, so the stated sizes are enough.</summary>
    public static void CheckExpansion(string name, long storedBytes, ZipArchive archive) =>
        CheckExpansion(name, storedBytes, archive.Entries.Sum(entry => (double)entry.Length));

    public static double MaxCells(long storedBytes) => Math.Min(
        SampleBudget.FreeSamples + (double)MaxCellsPerByte * storedBytes,
        Math.Min(Array.MaxLength, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / sizeof(double)));

    public static void CheckCells(string name, long storedBytes, double cells)
    {
        if (!(cells <= MaxCells(storedBytes)))
        {
            throw new InputException(Invariant(
                $"'{name}' has {cells:0} cells or more; the limit for its size is {MaxCells(storedBytes):0}. Split it into parts."));
        }
    }

    /// <summary>Whether so many samples, gaps included, may be made from so many in the file.</summary>
    public static bool AllowsGaps(double samples, double present) =>
        samples <= Math.Min(Array.MaxLength, SampleBudget.FreeSamples + (MaxGapsPerSample + 1) * present);
}
