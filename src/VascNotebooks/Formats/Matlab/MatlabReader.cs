using VascNotebooks.Formats.Binary;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Matlab;

/// <summary>MAT-files of versions 4, 5 to 7, and 7.3, as MathWorks' "MAT-File Format" describes them.</summary>
internal sealed class MatlabReader : IRecordingReader
{
    public const string SaveLess = "save only the signals and their rate, with save(file, 'ecg', 'fs', '-v6')";

    public bool Recognises(string path, ReadOnlySpan<byte> head) => StatedVersion(head) is 1 or 2 || MatVersion4.Recognises(head);

    public Recording Read(string path, LoadOptions options)
    {
        using var file = new BinaryFile(path);
        var budget = new SampleBudget(path, file.Length, SaveLess);
        var warnings = new WarningList();
        MatStruct variables = StatedVersion(file.Read(0, MatVersion5.HeaderBytes)) switch
        {
            1 => MatVersion5.Read(file, budget, warnings),
            2 => MatVersion73.Read(file, budget),
            _ => MatVersion4.Read(file, budget, warnings),
        };
        Recording recording = LabChartMatrices.Read(variables, file, warnings) ?? MatRecording.From(variables, path, options, warnings);
        return recording with { Name = Path.GetFileNameWithoutExtension(path), Warnings = warnings.ToArray() };
    }

    public static InputException TooIntricate(int maxValues) =>
        new(Invariant($"The MATLAB file passes the limit of {maxValues} arrays or {MatValue.MaxDepth} levels; {SaveLess}."));

    // The header ends with the version and "MI", each as a 16-bit number in the file's byte order.
    private static int StatedVersion(ReadOnlySpan<byte> head) => head[..Math.Min(head.Length, MatVersion5.HeaderBytes)] switch
    {
        { Length: < MatVersion5.HeaderBytes } => 0,
        [.., 0, var version, (byte)'I', (byte)'M'] => version,
        [.., var version, 0, (byte)'M', (byte)'I'] => version,
        _ => 0,
    };
}
