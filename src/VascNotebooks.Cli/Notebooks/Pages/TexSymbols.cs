namespace VascNotebooks.Cli.Notebooks.Pages;

/// <summary>What TeX's commands stand for.</summary>
internal static class TexSymbols
{
    public static readonly Dictionary<string, string> Letters = Pairs("""
        alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ
        sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω
        infty ∞ partial ∂ ell ℓ nabla ∇ % %
        """);

    public static readonly Dictionary<string, string> Operators = Pairs("""
        cdot ⋅ times × div ÷ pm ± mp ∓ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ lt < gt > ll ≪ gg ≫ approx ≈ sim ∼ simeq ≃ equiv ≡ propto ∝
        to → rightarrow → leftarrow ← Rightarrow ⇒ mapsto ↦ in ∈ dots … ldots … cdots ⋯ sum ∑ prod ∏ int ∫ ast ∗ circ ∘ mid ∣ prime ′
        langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ vert | lvert | rvert | Vert ‖ lVert ‖ rVert ‖ | ‖ { { } } # # & & _ _
        """);

    public static readonly Dictionary<string, string> Accents = Pairs("dot ˙ ddot ¨ hat ^ widehat ^ bar ¯ overline ¯ tilde ~ vec →");

    public static readonly Dictionary<string, string> SpacesEm = Pairs(", 0.17 : 0.22 ; 0.28 ! 0 quad 1 qquad 2");

    public static readonly HashSet<string> Functions = [.. "ln log exp sin cos tan tanh arctan min max lim arg det".Split(' ')];

    /// <summary>Commands that only fine-tune sizes, which the browser chooses by itself.</summary>
    public static readonly HashSet<string> Ignored = [.. "big Big bigl bigr Bigl Bigr bigg Bigg displaystyle textstyle limits".Split(' ')];

    private static Dictionary<string, string> Pairs(string text) =>
        text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
}
