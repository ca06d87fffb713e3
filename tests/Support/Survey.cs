namespace VascNotebooks.Testing;

/// <summary>The manual's accuracy tables take minutes, so their tests run a few trials unless <c>VASC_SURVEY=1</c>.</summary>
internal static class Survey
{
    public static T Pick<T>(T quick, T full) => Environment.GetEnvironmentVariable("VASC_SURVEY") == "1" ? full : quick;
}
