namespace VascNotebooks.Formats;

public sealed record FetchOptions
{
    /// <summary>Where the databases' folders are: PhysioNet, or a mirror of it.</summary>
    public string BaseUrl { get; init; } = "https://physionet.org/files/";

    /// <summary>Left out, the environment variable <c>VASC_CACHE</c>, or else a folder among the user's local application data.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>Doubles with each failure in a row.</summary>
    internal TimeSpan FirstRetryDelay { get; init; } = TimeSpan.FromSeconds(0.5);

    /// <summary>How long a server may stay silent before the request is made again.</summary>
    internal TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);
}
