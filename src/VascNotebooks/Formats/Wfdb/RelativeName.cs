namespace VascNotebooks.Formats.Wfdb;

/// <summary>Judges file names that come from a header or a listing, by the same rule on every operating system.</summary>
internal static class RelativeName
{
    /// <summary>Whether the name, with <c>/</c> between its folders, stays inside the folder that it is joined to.</summary>
    public static bool IsSafe(string name) =>
        !name.Any(c => char.IsControl(c) || c is '\\' or ':')
        && name.Split('/') is var parts
        && parts.Select((part, index) => part.Trim('.', ' ').Length > 0 || (part == "." && index < parts.Length - 1)).All(safe => safe);
}
