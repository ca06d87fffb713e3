namespace VascNotebooks.Formats.Edf;

/// <summary>One signal's part of an EDF header. A limit that cannot be read is NaN.</summary>
/// <param name="Samples">In each data record.</param>
internal sealed record EdfSignal(string Label, string Unit, int Samples)
{
    public const string AnnotationLabel = "EDF Annotations";

    public string Transducer { get; init; } = "";

    public string Prefilter { get; init; } = "";

    public double PhysicalMin { get; init; } = -1;

    public double PhysicalMax { get; init; } = 1;

    public double DigitalMin { get; init; } = short.MinValue;

    public double DigitalMax { get; init; } = short.MaxValue;

    /// <summary>The byte of a data record at which this signal starts.</summary>
    public int Offset { get; init; }

    public bool IsAnnotations => Label is AnnotationLabel or "BDF Annotations";

    /// <summary>Physical units per digital step.</summary>
    public double Step => (PhysicalMax - PhysicalMin) / (DigitalMax - DigitalMin);

    public bool IsCalibrated => Math.Abs(Step) is > 0 and < 1e200;

    public int ToDigital(double physical) => (int)Math.Round((physical - PhysicalMin) / Step + DigitalMin);
}
