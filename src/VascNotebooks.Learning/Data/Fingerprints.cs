using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace VascNotebooks.Learning.Data;

/// <summary>
/// Hashes by which a model recognises the subjects that it learnt from. Names cannot tell that, since most studies have an S01.
/// </summary>
internal static class Fingerprints
{
    private const int PerSubject = 16, Most = 20_000;

    /// <summary>A few windows of each subject, taken in turns, so that the limit cuts windows before it cuts subjects.</summary>
    public static long[] Sample(WindowPrediction[] windows, double[][] measured) => [.. windows.Zip(measured)
        .Where(row => row.First.Accepted)
        .GroupBy(row => row.First.Subject, row => Of(row.First, row.Second))
        .SelectMany(own => own.Distinct().Order().Take(PerSubject).Index())
        .Order()
        .Take(Most)
        .Select(entry => entry.Item)];

    /// <summary>The subjects who have a window in the sample.</summary>
    public static string[] Recognise(long[] sample, WindowPrediction[] windows, double[][] measured)
    {
        HashSet<long> known = [.. sample];
        return [.. windows.Where((window, row) => known.Contains(Of(window, measured[row]))).Select(window => window.Subject).Distinct()];
    }

    // Single precision survives another program's rewriting of the last digits, and 48 bits survive any JSON reader.
    private static long Of(WindowPrediction window, double[] values)
    {
        string text = $"{window.Subject} {string.Join(' ', values.Select(value => Invariant($"{(float)value + 0f}")))}";
        return (long)(BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text))) >> 16);
    }
}
