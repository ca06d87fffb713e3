using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Acq;

/// <summary>A channel that is sampled at every <paramref name="Divider"/>th tick of the file's base rate.</summary>
internal sealed record AcqChannel(string Name, string Unit, int Length, int Divider, double Scale, double Offset)
{
    /// <summary>2 for counts, which are scaled; 8 for values, which are not.</summary>
    public int SampleBytes { get; init; }

    /// <summary>The number of samples that come before a tick.</summary>
    public long CountBefore(long tick) => Math.Min((tick + Divider - 1) / Divider, Length);

    public double ReadSample(ByteCursor cursor) =>
        (SampleBytes == sizeof(short) ? cursor.Int16() * Scale + Offset : cursor.Double()) is var value && double.IsFinite(value)
            ? value
            : double.NaN;
}
