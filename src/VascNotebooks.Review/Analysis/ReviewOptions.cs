using VascNotebooks.Cycles;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Review;

internal sealed record ReviewOptions
{
    public BetaOptions Beta { get; init; } = new();

    /// <summary>The range of heart rates. The channels and their signs are those of <see cref="Beta"/>.</summary>
    public CycleOptions Cycles
    {
        get => field with
        {
            Ecg = Beta.Ecg,
            Abp = Beta.Abp,
            Ppgs = Beta.Ppg is null ? [] : [Beta.Ppg],
            EcgPolarity = Beta.EcgPolarity,
            PpgPolarity = Beta.PpgPolarity,
            RemoveDrift = Beta.RemoveDrift,
        };
        init;
    } = new();

    public bool HasUsualRange => Cycles.For(default) == new CycleOptions().For(default);
}
