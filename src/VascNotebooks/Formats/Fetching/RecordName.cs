using System.Text.RegularExpressions;
using VascNotebooks.Formats.Binary;
using VascNotebooks.Formats.Wfdb;

namespace VascNotebooks.Formats.Fetching;

/// <param name="Record">Within the database, with <c>/</c> between folders.</param>
internal sealed partial record RecordName(string Database, string Version, string Record)
{
    /// <summary>The files that the name may mean, most likely first.</summary>
    public string[] FileNames => Record.Split('/')[^1].Contains('.')
        ? [Record, Record + WfdbHeader.Extension]
        : [Record + WfdbHeader.Extension, Record + ".edf", Record];

    /// <summary>Also takes an address copied from PhysioNet's site; only the name in it is used.</summary>
    public static RecordName Parse(string text) => Pattern().Match(text.Trim()) is { Success: true, Groups: var parts }
        ? new RecordName(parts["database"].Value, parts["version"].Value, RelativeName.Checked(parts["record"].Value, text))
        : throw new InputException(
            $"{StoredText.Quote(text)} does not name a record. Write DATABASE/VERSION/RECORD, such as mitdb/1.0.0/100; " +
            "the first two stand in the address of the database's page.");

    public override string ToString() => $"{Database}/{Version}/{Record}";

    [GeneratedRegex(@"^(https?://(www\.)?physionet\.org/(files|content)/)?" +
        @"(?<database>[\w-]+)/(?<version>[0-9]+(\.[0-9]+)+)/(?<record>[^?]+)(\?.*)?$")]
    private static partial Regex Pattern();
}
