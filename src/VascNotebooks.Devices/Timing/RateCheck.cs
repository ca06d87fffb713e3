namespace VascNotebooks.Devices;

/// <summary>Holds the take's time against the computer's clock, and the data against what the baud rate can carry.</summary>
/// <param name="baudRate">Null where it sets no limit.</param>
internal sealed class RateCheck(int? baudRate)
{
    private const double Tolerance = 0.01;
    private const double LeastSlackS = 0.25;
    private const double CatchUpS = 0.25;
    private const double BitsPerByte = 10;
    private const int FramesToJudgeBytes = 20;

    private (double HostS, double TakeS, long Frames, long Bytes)? first;
    private (double HostS, double TakeS, long Frames, long Bytes) last;
    private double? firstReadAtS;
    private double longestPauseS;

    private double HostS => last.HostS - (first?.HostS ?? double.NaN);

    private double TakeS => last.TakeS - (first?.TakeS ?? double.NaN);

    // Data that come in bursts blur the measurement by the length of one.
    private bool Departs => Math.Abs(TakeS - HostS) > Tolerance * HostS + LeastSlackS + 1.5 * longestPauseS;

    /// <summary>Notes the totals after a read that brought frames.</summary>
    /// <param name="takeS">The take's time, less its gaps.</param>
    /// <param name="hostS">The computer's time, less the take's gaps.</param>
    public void Note(double hostS, double takeS, long frames, long bytes)
    {
        longestPauseS = first is null ? 0 : Math.Max(longestPauseS, hostS - last.HostS);
        last = (hostS, takeS, frames, bytes);
        firstReadAtS ??= hostS;
        // A backlog may be waiting when reading starts. The measurement begins where the reader has caught up.
        if (first is null || (hostS - firstReadAtS < CatchUpS && HostS < TakeS))
            first = last;
    }

    /// <summary>By the computer's clock; NaN for under a second of data.</summary>
    public double MeasuredHz(double rateHz) => Math.Max(HostS, TakeS) >= 1 && HostS > 0 ? rateHz * TakeS / HostS : double.NaN;

    public string? RateWarning(double rateHz, bool hasClock) => !Departs || double.IsNaN(MeasuredHz(rateHz)) ? null
        : Invariant($"The measured rate is {MeasuredHz(rateHz):0.#} Hz, but the take is timed at {rateHz:0.##} Hz. ")
            + (hasClock
                ? "Check the unit of the device's clock (--clock)."
                : "Its times are off by that ratio unless frames were lost unseen. Check --rate, or let the device send its clock.");

    public string? BaudWarning(double rateHz)
    {
        if (first is not { } start || baudRate is null || last.Frames < FramesToJudgeBytes)
            return null;
        // The first read may hold a banner, so it counts only while there is little else.
        double frameBytes = last.Frames - start.Frames >= FramesToJudgeBytes
            ? (double)(last.Bytes - start.Bytes) / (last.Frames - start.Frames)
            : (double)last.Bytes / last.Frames;
        double needed = frameBytes * BitsPerByte * rateHz;
        return needed <= baudRate ? null : Invariant(
            $"{baudRate} baud cannot carry {rateHz:0.##} samples a second of {frameBytes:0.#} bytes each, which need {needed:0} baud. ") +
            "Unless the board has native USB, raise the baud rate in the sketch and with --baud, or lower the rate.";
    }
}
