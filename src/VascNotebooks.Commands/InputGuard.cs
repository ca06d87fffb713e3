using VascNotebooks.Studies;

namespace VascNotebooks.Commands;

/// <summary>Keeps <c>--out</c> from replacing what a verb reads.</summary>
internal static class InputGuard
{
    public static void ThrowIfOverwrites(string? outPath, params IEnumerable<string> inputs)
    {
        if (File.Exists(outPath) && RealPath(outPath) is var target && inputs.FirstOrDefault(input => IsSame(input, target)) is { } same)
            throw new InputException($"--out would overwrite the input, '{same}'. Choose another name.");
    }

    public static void ThrowIfOverwrites(string? outPath, Study study) => ThrowIfOverwrites(
        outPath, study.Files.Union(study.Spans.SelectMany(StudyFile.FurtherFiles).Select(cell => cell.Value)).Select(study.Locate));

    private static bool IsSame(string input, string target) =>
        File.Exists(input) && RealPath(input).Equals(target, StringComparison.OrdinalIgnoreCase);

    private static string RealPath(string path) =>
        File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
