using System.Text.RegularExpressions;

namespace VascNotebooks.Formats.Matlab;

/// <summary>The variable that gives an array its rate, or the times of its samples.</summary>
/// <param name="IsGuess">The name may also mean something else, as <c>rate</c> may be a heart rate.</param>
internal sealed partial record MatTiming(string Variable, double RateHz, double[]? Times = null, bool IsGuess = false)
{
    private static readonly string[] RateKeys =
    [
        "fs", "fshz", "ratehz", "samplerate", "samplingrate", "sampleratehz", "samplingratehz", "samplingfrequency", "samplefrequency",
        "samplingfreq", "samplefreq", "samplespersecond", "fsample", "fsamp", "srate", "sfreq", "sr",
    ];

    private static readonly string[] VagueRateKeys = ["rate", "freq", "hz"], IntervalKeys = ["dt", "ts", "interval", "tinterval"];
    private static readonly string[] TimeKeys =
        ["time", "times", "t", "tm", "timestamp", "timestamps", "ticktimes", "timems", "tms", "timesec", "timeseconds", "timevector", "ts"];

    /// <summary>The timing that is named after one variable: <c>fs_ecg</c>, <c>ecgTime</c>.</summary>
    public static MatTiming? Own(MatStruct scope, string variable, int length)
    {
        string key = MatStruct.Key(variable);
        IEnumerable<string> Joined(string[] keys) => keys.SelectMany(word => new[] { word + key, key + word });
        return Find(scope, Joined(RateKeys), Joined(TimeKeys), length);
    }

    /// <summary>The timing that a struct's fields share.</summary>
    public static MatTiming? Shared(MatStruct scope, int length) => Find(scope, RateKeys, TimeKeys, length) ?? AcqKnowledgeInterval(scope);

    public static MatTiming? Guess(MatStruct scope) => (Scalar(scope, VagueRateKeys), Scalar(scope, IntervalKeys)) switch
    {
        ({ } rate, _) => rate with { IsGuess = true },
        (_, { RateHz: < 1 } interval) => interval with { RateHz = 1 / interval.RateHz, IsGuess = true },
        _ => null,
    };

    /// <summary>Whether values could be the times of samples, and a word of their name says so.</summary>
    public static bool IsTime(string name, double[] values) =>
        WordBreak().Split(name).Any(word => TimeKeys.Contains(word, StringComparer.OrdinalIgnoreCase)) && Rises(values);

    /// <summary>Allows for a few stamps that are absent or out of order.</summary>
    public static bool Rises(double[] values) =>
        values.Length > 1 && values[^1] > values[0]
            && values.Skip(1).Zip(values).Count(pair => !(pair.First >= pair.Second)) <= values.Length / 100;

    private static MatTiming? Find(MatStruct scope, IEnumerable<string> rateKeys, IEnumerable<string> timeKeys, int length)
    {
        MatTiming? rate = Scalar(scope, rateKeys);
        foreach ((string name, MatValue value) in scope.Find(timeKeys))
        {
            if ((value is MatList { Items: [var only] } ? only : value) is MatArray { IsVector: true } times
                && times.Longest == length && Rises(times.Values))
                return new MatTiming(name, rate?.RateHz ?? double.NaN, times.Values);
        }

        return rate;
    }

    private static MatTiming? Scalar(MatStruct scope, IEnumerable<string> keys) => scope.Find(keys)
        .Select(field => field.Value is MatArray { Values: [>= 1e-9 and <= 1e12 and var value] } ? new MatTiming(field.Name, value) : null)
        .FirstOrDefault(timing => timing is not null);

    private static MatTiming? AcqKnowledgeInterval(MatStruct scope) => (Scalar(scope, ["isi"]), scope.Texts("isiunits")) switch
    {
        ({ } interval, ["ms" or "msec"]) => interval with { RateHz = 1000 / interval.RateHz },
        ({ } interval, ["s" or "sec"]) => interval with { RateHz = 1 / interval.RateHz },
        _ => null,
    };

    [GeneratedRegex("[^A-Za-z0-9]+|(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBreak();
}
