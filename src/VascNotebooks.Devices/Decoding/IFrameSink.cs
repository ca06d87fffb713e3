namespace VascNotebooks.Devices;

/// <summary>Takes what a decoder finds, in the order of the byte stream.</summary>
internal interface IFrameSink
{
    /// <param name="clockS">The device's clock; NaN if it sends none.</param>
    void Frame(ReadOnlySpan<double> values, double clockS);

    void Lost(int frames);

    /// <summary>The stream broke off, so the next frame does not follow the last one.</summary>
    void Interrupted(string reason);
}
