using VascNotebooks.Formats.Binary;
using VascNotebooks.Formats.Sheets;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Matlab;

/// <summary>LabChart's MATLAB export: all samples in one vector, and matrices with a row per channel and a column per block.</summary>
internal sealed class LabChartMatrices
{
    private const int MaxPieces = 100_000;
    private const double NominalPauseS = 1;
    private const double SerialDayOfYearOne = 367, LastSerialDay = 3_000_000;
    private readonly MatStruct variables;
    private readonly List<Piece> pieces;
    private readonly double[] blockStartsS, durationsS;

    private LabChartMatrices(MatStruct variables, List<Piece> pieces, int blocks, WarningList warnings)
    {
        (this.variables, this.pieces, durationsS) = (variables, pieces, new double[blocks]);
        foreach (Piece piece in pieces)
            durationsS[piece.Block] = Math.Max(durationsS[piece.Block], piece.Count / piece.RateHz);
        double[] days = variables.Array("blocktimes")?.Values ?? [];
        blockStartsS = [0, .. Enumerable.Range(1, blocks - 1).Select(block =>
            block < days.Length ? Math.Round((days[block] - days[0]) * TimeSpan.SecondsPerDay, 3) : double.NaN)];
        if (blocks == 1)
            return;

        double samples = blockStartsS[^1] * pieces.DistinctBy(piece => piece.Channel).Sum(piece => piece.RateHz);
        bool fitsClock = SheetLimits.AllowsGaps(samples, pieces.Sum(piece => (double)piece.Count))
            && Enumerable.Range(1, blocks - 1).All(block => blockStartsS[block] >= blockStartsS[block - 1] + durationsS[block - 1]);
        for (int block = 1; block < blocks && !fitsClock; block++)
            blockStartsS[block] = blockStartsS[block - 1] + durationsS[block - 1] + NominalPauseS;
        warnings.Add(fitsClock
            ? Invariant($"The file has {blocks} blocks. Each lies at its clock time, and the pauses between them are missing.")
            : Invariant($"The blocks' clock times are absent, overlap or lie too far apart, so they were put {NominalPauseS} s apart."));
    }

    /// <summary>Null if the variables are not such an export.</summary>
    public static Recording? Read(MatStruct variables, BinaryFile file, WarningList warnings)
    {
        if (variables.Array("datastart") is not { Values.Length: <= MaxPieces } starts || variables.Array("dataend") is not { } ends)
            return null;
        double[] data = variables.Array("data")?.Values ?? [];
        string[] units = variables.Texts("unittext");
        List<Piece> pieces = [];
        for (int i = 0; i < starts.Values.Length; i++)
        {
            (int block, int channel) = Math.DivRem(i, starts.Rows);
            (double first, double last) = (starts[channel, block], ends[channel, block]);
            double Cell(string key) => variables.Array(key)?[channel, block] ?? double.NaN;
            if (first >= 1 && first <= last && last <= data.Length && Cell("samplerate") is >= 1e-9 and <= 1e12 and var rateHz)
                pieces.Add(new Piece(
                    channel, block, (int)first - 1, (int)last - (int)first + 1, rateHz, Numbered(units, Cell("unittextmap")) ?? ""));
            else if (first != -1)
                warnings.Add("Blocks whose positions or rates are damaged are left out.");
        }

        if (pieces.Count == 0)
            throw new InputException($"The LabChart export '{file.Path}' has no whole block with samples and a rate. Export it again.");
        if (variables.Array("firstsampleoffset")?.Values.Any(offset => offset > 0) == true)
            warnings.Add("The export starts between two samples of a slower channel, whose times may be off by up to one of its samples.");
        return new LabChartMatrices(variables, pieces, starts.Columns, warnings).ToRecording(data, file);
    }

    private static string? Numbered(string[] texts, double number) => number >= 1 && number <= texts.Length ? texts[(int)number - 1] : null;

    private Recording ToRecording(double[] data, BinaryFile file)
    {
        // A channel whose rate or unit changes between blocks becomes one signal for each.
        Piece[][] groups = [.. pieces.OrderBy(piece => piece.Channel).GroupBy(piece => (piece.Channel, piece.RateHz, piece.Unit))
            .Select(group => group.ToArray())];
        double Index(Piece piece) => Math.Round(blockStartsS[piece.Block] * piece.RateHz);
        double[][] samples = new SampleBudget(file.Path, file.Length, "export one block at a time")
            .Allocate([.. groups.Select(group => group.Max(piece => Index(piece) + piece.Count) - Index(group[0]))]);
        string[] titles = variables.Texts("titles");

        return new Recording(groups.Zip(samples, (group, target) =>
        {
            foreach (Piece piece in group)
                Scale(piece, data.AsSpan(piece.First, piece.Count), target.AsSpan((int)(Index(piece) - Index(group[0]))));
            Piece first = group[0];
            string title = Numbered(titles, first.Channel + 1) is { Length: > 0 } text ? text : Invariant($"Channel {first.Channel + 1}");
            return Signal.Wrap(target, first.RateHz, title, first.Unit, Index(first) / first.RateHz);
        }))
        {
            StartTime = variables.Array("blocktimes")?[0, 0] is > SerialDayOfYearOne and < LastSerialDay and double day
                ? DateTime.MinValue.AddMilliseconds(Math.Round((day - SerialDayOfYearOne) * TimeSpan.MillisecondsPerDay))
                : null,
            Events = [.. Blocks().Concat(Comments()).OrderBy(marker => marker.StartS)],
        };
    }

    // A 16-bit export holds counts, with an offset and a factor for each channel and block.
    private void Scale(Piece piece, ReadOnlySpan<double> stored, Span<double> values)
    {
        double offset = variables.Array("scaleoffset")?[piece.Channel, piece.Block] ?? 0;
        double factor = variables.Array("scaleunits")?[piece.Channel, piece.Block] ?? 1;
        for (int i = 0; i < stored.Length; i++)
            values[i] = (stored[i] + offset) * factor is var value && double.IsFinite(value) ? value : double.NaN;
    }

    private IEnumerable<Marker> Blocks() => blockStartsS.Length == 1
        ? []
        : blockStartsS.Select((startS, block) => new Marker(Invariant($"block {block + 1}"), startS, durationsS[block]));

    // A row of "com" holds a comment's channel, block, tick, type and the number of its text.
    private IEnumerable<Marker> Comments()
    {
        string[] texts = variables.Texts("comtext");
        double[] tickRates = variables.Array("tickrate")?.Values ?? [];
        MatArray? comments = variables.Array("com");
        for (int row = 0; row < comments?.Rows; row++)
        {
            int block = (int)comments[row, 1] - 1;
            if (block >= 0 && block < Math.Min(blockStartsS.Length, tickRates.Length) && comments[row, 2] / tickRates[block] is var timeS
                && double.IsFinite(timeS))
                yield return new Marker(Numbered(texts, comments[row, 4]) ?? "comment", blockStartsS[block] + timeS);
        }
    }

    private sealed record Piece(int Channel, int Block, int First, int Count, double RateHz, string Unit);
}
