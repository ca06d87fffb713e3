using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Wfdb;

/// <summary>Judges file names that come from a header or a listing, by the same rule on every operating system.</summary>
internal static class RelativeName
{
    /// <summary>The name, with <c>/</c> between its folders, if it stays inside the folder that it is joined to.</summary>
    public static string Checked(string name, string source)
    {
        string plain = name.StartsWith("./", StringComparison.Ordinal) ? name[2..] : name;
        // Windows ignores a part's trailing dots and spaces, so that ".. " also means the parent.
        return !plain.Any(c => char.IsControl(c) || c is '\\' or ':') && plain.Split('/').All(part => part.Trim('.', ' ').Length > 0)
            ? plain
            : throw new InputException(
                $"'{source}' names the file {StoredText.Quote(name)}, which is not inside the record's folder. " +
                "A record's files must lie beside its header or below it.");
    }
}
