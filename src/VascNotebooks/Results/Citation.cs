namespace VascNotebooks.Results;

/// <param name="Authors">As cited in running text, such as "Xu et al."</param>
/// <param name="Source">The journal, with a DOI where it is known.</param>
public sealed record Citation(string Authors, int Year, string Title, string Source)
{
    public override string ToString() => $"{Authors} ({Year}). {Title}. {Source}.";
}
