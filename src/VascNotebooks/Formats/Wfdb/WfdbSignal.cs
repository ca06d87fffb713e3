namespace VascNotebooks.Formats.Wfdb;

/// <summary>One signal line of a WFDB header. A physical value is (stored − baseline) / gain.</summary>
internal sealed record WfdbSignal(string FileName, int Format, string Name)
{
    /// <summary>What WFDB assumes for a signal whose gain is absent or 0.</summary>
    public const double DefaultGain = 200;

    public int SamplesPerFrame { get; init; } = 1;

    /// <summary>The number of stored frames that come before this signal's first sample.</summary>
    public int Skew { get; init; }

    public long ByteOffset { get; init; }

    /// <summary>Null for a signal that is not calibrated.</summary>
    public double? Gain { get; init; }

    public long Baseline { get; init; }

    public string Unit { get; init; } = "mV";

    /// <summary>The value from which the differences of format 8 start.</summary>
    public long InitialValue { get; init; }

    /// <summary>The sum of the stored samples, modulo 2¹⁶. Writers that do not compute one put 0.</summary>
    public ushort Checksum { get; init; }

    public bool IsStored => Format != 0 && FileName != WfdbHeader.NoFile;
}
