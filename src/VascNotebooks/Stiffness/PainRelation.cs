namespace VascNotebooks.Stiffness;

/// <summary>The five relations that Matsubara et al. (2018) fit.</summary>
public enum PainRelation
{
    /// <summary>A line: <c>intensity = a·level + b</c>.</summary>
    LevelToIntensity,

    /// <summary>Equation 8: <c>βn = 10 / (1 + exp(a·level^−b)) + 1</c>.</summary>
    LevelToBetaN,

    /// <summary>Equation 7, as in <see cref="PainScale"/>.</summary>
    BetaNToIntensity,
    BetaNToSharpness,
    BetaNToDullness,
}

internal static class PainRelations
{
    public static PainRelation Scale(this Rating rating) => PainRelation.BetaNToIntensity + (int)rating;

    public static string Column(this Rating rating) => Tables.Summary.Spell(rating);

    /// <summary>Null for the relation that ends in βn.</summary>
    public static Rating? Rating(this PainRelation relation) => relation switch
    {
        PainRelation.LevelToBetaN => null,
        PainRelation.LevelToIntensity => Stiffness.Rating.Intensity,
        _ => (Rating)(relation - PainRelation.BetaNToIntensity),
    };

    public static bool StartsAtLevel(this PainRelation relation) => relation is PainRelation.LevelToIntensity or PainRelation.LevelToBetaN;

    /// <summary>Null for the line.</summary>
    public static Sigmoid? Curve(this PainRelation relation) => relation switch
    {
        PainRelation.LevelToIntensity => null,
        PainRelation.LevelToBetaN => Sigmoid.Stiffness,
        _ => Sigmoid.Rating,
    };

    public static double Predict(this PainRelation relation, double x, double a, double b) =>
        double.IsNaN(a) ? double.NaN : relation.Curve()?.At(x, a, b) ?? a * x + b;

    public static double X(this PainRelation relation, PainTrial trial) => relation.StartsAtLevel() ? trial.Level : trial.BetaN;

    public static double Y(this PainRelation relation, PainTrial trial) =>
        relation.Rating() is { } rating ? trial.Reported(rating) : trial.BetaN;

    public static string Name(this PainRelation relation) =>
        $"{(relation.StartsAtLevel() ? "level" : "beta_n")}_to_{relation.Rating()?.Column() ?? "beta_n"}";

    public static string InWords(this PainRelation relation) =>
        $"{(relation.StartsAtLevel() ? "level" : "βn")} to {relation.Rating()?.Column() ?? "βn"}";
}
