namespace VascNotebooks.Signals;

/// <summary>Recognises channels by their usual names.</summary>
internal static class ChannelNames
{
    // Best first. A strong name counts as one word of a longer name too; a weak one only as the whole name.
    private static readonly Dictionary<ChannelKind, (string[] Strong, string[] Weak)> Usual = new()
    {
        [ChannelKind.Ecg] = (["mlii", "ecg", "ekg", "electrocardiogram"],
            ["ii", "leadii", "i", "leadi", "iii", "leadiii", "v", "v5", "v2", "v1", "v3", "v4", "v6", "mcl", "mcl1", "mliii",
                "avf", "avl", "avr"]),
        [ChannelKind.Abp] = (["abp", "art", "rebap", "fiap", "bp", "cnap", "finapres", "finometer", "arterial", "blutdruck", "blodtryk"],
            ["bloodpressure", "pressure", "fingerpressure", "radialpressure", "pb", "ibp", "ibp1", "ap", "ao", "uap", "fap", "bap",
                "druck"]),
        [ChannelKind.Ppg] = (["pleth", "ppg", "bvp", "photoplethysmogram", "plethysmogram"],
            ["pulse", "fingerpulse", "cardiac", "pl", "plth", "green", "ir", "infrared", "red", "blue", "puls"]),
        [ChannelKind.Scg] = (["scg", "seismocardiogram"], ["accz", "accelz", "az"]),
        [ChannelKind.Force] = (["force", "kraft"], ["load", "loadcell", "f"]),
        [ChannelKind.Displacement] = (["displacement", "disp"], ["position", "x", "weg"]),
    };

    private static readonly string[] Sites = ["ear", "earlobe", "forehead", "fore", "finger", "fingertip", "wrist", "toe", "ankle"];

    // Monitors name derived numbers after their source: "ECG rate", "ABP mean".
    private static readonly string[] DerivedWords =
        ["rate", "hr", "bpm", "rr", "sys", "systolic", "dia", "dias", "diastolic", "mean", "quality", "peaks", "status"];

    /// <summary>The signals of a kind, best first.</summary>
    public static IEnumerable<Signal> Matching(IEnumerable<Signal> signals, ChannelKind kind) => signals
        .Select(signal => (Signal: signal, Rank: Rank(signal, kind)))
        .Where(match => match.Rank >= 0)
        .OrderBy(match => match.Rank)
        .Select(match => match.Signal);

    public static bool IsOfKind(string name, ChannelKind kind) => Rank(name, kind) >= 0;

    public static bool IsOfKind(Signal signal, ChannelKind kind) => Rank(signal, kind) >= 0;

    /// <summary>Whether a channel is named as a PPG, or after a place where one is worn.</summary>
    public static bool IsSite(Signal signal) =>
        IsOfKind(signal, ChannelKind.Ppg) || Sites.Contains(signal.Name, StringComparer.OrdinalIgnoreCase);

    public static string Describe(ChannelKind kind) => kind switch
    {
        ChannelKind.Abp => "arterial pressure",
        ChannelKind.Force or ChannelKind.Displacement => kind.ToString().ToLowerInvariant(),
        _ => kind.ToString().ToUpperInvariant(),
    };

    // BIDS calls both an ECG and a pulse wave "cardiac".
    private static int Rank(Signal signal, ChannelKind kind) =>
        kind is ChannelKind.Ecg or ChannelKind.Ppg && signal.Name.Equals("cardiac", StringComparison.OrdinalIgnoreCase)
            && WaveKind.IsEcg(signal)
            ? kind == ChannelKind.Ecg ? int.MaxValue : -1
            : Rank(signal.Name, kind);

    private static int Rank(string name, ChannelKind kind)
    {
        string[] words = new string([.. name.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ')])
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Intersect(DerivedWords).Any())
            return -1;
        (string[] strong, string[] weak) = Usual[kind];
        int rank = Array.FindIndex(strong, usual => words.Any(word => IsNumbered(word, usual)));
        if (rank >= 0)
            return rank;
        rank = Array.IndexOf(weak, string.Concat(words));
        return rank < 0 ? -1 : strong.Length + rank;
    }

    // "ecg", "ecg2", and amplifier names such as "ecg100c".
    private static bool IsNumbered(string word, string usual) =>
        word.StartsWith(usual, StringComparison.Ordinal) && (word.Length == usual.Length || char.IsDigit(word[usual.Length]));
}
