namespace VascNotebooks.Stiffness;

/// <summary>Why a beat is rejected.</summary>
internal static class BetaReasons
{
    public const string EcgGap = "no next R peak before a gap or bad span in the ECG";
    public const string TooLong = "R–R interval too long for one beat";
    public const string PastTheEnd = "pressure or PPG does not cover the beat";
    public const string PressureMissing = "pressure missing";
    public const string PpgMissing = "PPG missing";
    public const string PressureFlat = "pressure flat";
    public const string PpgFlat = "PPG flat";
    public const string NoPulse = "no pressure pulse in the beat";
    public const string Undetermined = "fit undetermined";
    public const string ElasticNotPositive = "elastic pressure not above 0";
    public const string NotPositive = "β not above 0";
    public const string LowR2 = "R² below the limit";
}
