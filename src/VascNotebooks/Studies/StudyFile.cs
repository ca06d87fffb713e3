using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Tables;

namespace VascNotebooks.Studies;

public static class StudyFile
{
    private static readonly string[] Standard = ["subject", "file", "label", "class", "start_s", "end_s", "simulated"];

    public static Study Load(string path, LoadOptions? options = null)
    {
        Table table = TableFile.Load(path);
        IEnumerable<StudySpan> spans = Enumerable.Range(0, table.RowCount).Select(row =>
        {
            string Text(string name) => table.Find(name)?.TextAt(row) ?? "";
            var span = new StudySpan(
                Text("subject"), Text("file"), Text("label"), Text("class"), table["start_s"].Numbers()[row], table["end_s"].Numbers()[row]);
            return table.Columns.Select(column => column.Name).Except(Standard).Aggregate(span, (sofar, name) => sofar.With(name, Text(name)));
        });
        return new Study(Path.GetFileNameWithoutExtension(path), spans, file => RecordingFile.Load(Beside(path, file), options))
        {
            IsSimulated = table.Find("simulated") is not null,
        };
    }

    public static void Save(Study study, string csvPath, IProgress<WorkProgress>? progress = null)
    {
        ParallelWork.Map(study.Files, file =>
        {
            RecordingFile.Save(study.Open(file), Beside(csvPath, file));
            return file;
        }, "Saving recordings", progress);
        Table table = study.ToTable();
        TableFile.Save(study.IsSimulated ? table.With(Column.Of("simulated", Enumerable.Repeat(true, table.RowCount))) : table, csvPath);
    }

    internal static bool IsStudy(string path) =>
        File.Exists(path) && File.ReadLines(path).FirstOrDefault()?.Split(',') is { } names && names.Contains("subject") && names.Contains("file");

    private static string Beside(string path, string file) => Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, file);
}
