using System.Text.RegularExpressions;

namespace VascNotebooks.Formats.Matlab;

/// <summary>A vector, or one row or column of a matrix, that may be a signal.</summary>
/// <param name="Variable">The full path of the array that it comes from.</param>
internal sealed record MatChannel(string Variable, string Name, string Unit, double[] Values, MatTiming? Timing)
{
    public string FullName => Variable.LastIndexOf('.') + 1 is var own && Name.StartsWith(Variable[own..], StringComparison.Ordinal)
        ? Variable[..own] + Name
        : $"{Variable}.{Name}";
}

/// <summary>Walks a file's variables for arrays, and gives each the names, units and timing that stand beside it or further out.</summary>
internal sealed partial class MatChannels
{
    private const int MaxChannels = 1024;
    private static readonly string[] NameKeys =
    [
        "labels", "label", "channelnames", "channellabels", "chanlabels", "channels", "signalnames", "signame", "names", "name",
        "titles", "title",
    ];

    private static readonly string[] UnitKeys = ["units", "unit"], PlainKeys = ["data", "values", "val", "signal", "samples", "y"];
    private readonly List<MatStruct> bareScopes = [];
    private readonly bool isRateGiven;

    /// <param name="isRateGiven">The user gave a rate, so that nothing need be guessed.</param>
    public MatChannels(MatStruct variables, bool isRateGiven)
    {
        this.isRateGiven = isRateGiven;
        Walk(GroupBlocks(variables), "", []);
        // A rate may also stand in a struct of settings, if there is just one such rate.
        IEnumerable<MatTiming> rates = bareScopes.Select(scope => MatTiming.Shared(scope, 0)).OfType<MatTiming>();
        if (rates.DistinctBy(rate => rate.RateHz).ToArray() is [var only])
            Found = [.. Found.Select(channel => channel.Timing is null or { IsGuess: true } ? channel with { Timing = only } : channel)];
    }

    public List<MatChannel> Found { get; } = [];

    /// <summary>Variables that cannot be signals, each with its kind.</summary>
    public List<string> Unread { get; } = [];

    // LabChart's MATLAB extension writes data_block1, titles_block1, ticktimes_block1 and so on.
    private static MatStruct GroupBlocks(MatStruct variables) => !variables.Find("datablock1").Any() ? variables : new([.. variables.Fields
        .Select(field => (Parts: BlockName().Match(field.Name).Groups, field.Value))
        .GroupBy(field => field.Parts[2].Value, field => (field.Parts[1].Value, field.Value))
        .Select(block => (block.Key, (MatValue)new MatStruct([.. block])))]);

    private static string[]? TextsFor(MatStruct scope, string[] keys, int count) =>
        keys.Select(scope.Texts).FirstOrDefault(texts => texts.Length == count);

    private void Walk(MatStruct scope, string path, MatStruct[] outer)
    {
        MatStruct[] scopes = [scope, .. outer];
        int before = Found.Count;
        // Labels and units describe a struct's longest array, and none if several are as long.
        (string Name, int Length)[] lengths = [.. scope.Fields
            .Select(field => (field.Name, Array: (field.Value is MatList { Items: [var only] } ? only : field.Value) as MatArray))
            .Where(field => field.Array is not null && !IsTimes(field.Name, field.Array))
            .Select(field => (field.Name, field.Array!.Longest))
            .OrderByDescending(field => field.Longest)];
        string? described = lengths is [_] || (lengths is [var first, var second, ..] && first.Length > second.Length)
            ? lengths[0].Name
            : null;

        foreach ((string name, MatValue value) in scope.Fields)
            Visit(value, name, path.Length > 0 ? $"{path}.{name}" : name, scopes, name == described);
        if (Found.Count == before)
            bareScopes.Add(scope);
    }

    private static bool IsTimes(string name, MatArray array) => array.IsVector && MatTiming.IsTime(name, array.Values);

    private void Visit(MatValue value, string name, string path, MatStruct[] scopes, bool isDescribed)
    {
        switch (value)
        {
            case MatStruct inner:
                Walk(inner, path, scopes);
                break;
            case MatList { Items: [var only] }:
                Visit(only, name, path, scopes, isDescribed);
                break;
            case MatList list:
                foreach ((int i, MatValue item) in list.Items.Index())
                    Visit(item, Invariant($"{name} {i + 1}"), Invariant($"{path} {i + 1}"), scopes, isDescribed: false);
                break;
            case MatArray array when Math.Min(array.Rows, array.Columns) > MaxChannels:
                Unread.Add(Invariant($"{path} (more than {MaxChannels} channels)"));
                break;
            case MatArray { Values.Length: > 1 } array when !IsTimes(name, array):
                Add(array, name, path, scopes, isDescribed ? scopes[0] : new MatStruct([]));
                break;
            case MatOther other:
                Unread.Add($"{path} ({other.Kind})");
                break;
        }
    }

    private void Add(MatArray array, string name, string path, MatStruct[] scopes, MatStruct description)
    {
        // Time runs along the longer side.
        bool inColumns = array.Rows >= array.Columns;
        int count = Math.Min(array.Rows, array.Columns);
        string[]? labels = TextsFor(description, NameKeys, count);
        string[]? units = TextsFor(description, UnitKeys, count) ?? TextsFor(description, UnitKeys, 1);
        string stem = PlainKeys.Contains(MatStruct.Key(name)) && path.Split('.') is [.., var owner, _] && count == 1 ? owner : name;
        MatTiming? timing = MatTiming.Own(scopes[0], name, array.Longest) ?? scopes.Select(scope => MatTiming.Shared(scope, array.Longest))
            .Concat(isRateGiven ? [] : scopes.Select(MatTiming.Guess))
            .FirstOrDefault(found => found is not null);

        List<MatChannel> channels = [.. Enumerable.Range(0, count).Select(i => new MatChannel(
            path,
            labels?[i] is { Length: > 0 } label ? label : count > 1 ? Invariant($"{stem} {i + 1}") : stem,
            units?[i % units.Length] ?? "",
            inColumns ? array.Column(i) : array.Row(i),
            timing))];
        Found.AddRange(WithOwnTimes(channels));
    }

    // A matrix may carry its times as its first column.
    private IEnumerable<MatChannel> WithOwnTimes(List<MatChannel> channels)
    {
        MatChannel first = channels[0];
        bool isNamed = MatTiming.IsTime(first.Name, first.Values);
        if (channels.Count == 1 || !(isNamed || (first.Timing is null && !isRateGiven && MatTiming.Rises(first.Values))))
            return channels;
        string heading = first.Unit.Length > 0 ? $"{first.Name} ({first.Unit})" : first.Name;
        var timing = new MatTiming(heading, first.Timing?.RateHz ?? double.NaN, first.Values, IsGuess: !isNamed);
        return channels.Skip(1).Select(channel => channel with { Timing = timing });
    }

    [GeneratedRegex(@"^(.*?)(?:_(block[0-9]+))?$")]
    private static partial Regex BlockName();
}
