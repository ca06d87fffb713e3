using System.Xml.Linq;
using VascNotebooks.Cli.Notebooks.Pages;
using VascNotebooks.Numerics;

namespace VascNotebooks.Cli.Tests.Notebooks;

public class TexMathTests
{
    [Theory]
    [InlineData(@"\frac{20}{1+x}", "mfrac", "201+x")]
    [InlineData(@"\frac12", "mfrac", "12")]
    [InlineData(@"\beta_n^{-b}", "msubsup", "βn−b")]
    [InlineData(@"x^23", "msup", "x2")]
    [InlineData(@"\sum_{i=1}^N", "munderover", "∑i=1N")]
    [InlineData(@"\sqrt[3]{a<b}", "mroot", "a<b3")]
    [InlineData(@"\ddot P", "mover", "P¨")]
    [InlineData(@"\mathrm{SD1}", "mtext", "SD1")]
    [InlineData(@"\begin{cases} 1 & x \\ 0 & y \end{cases}", "mtable", "1x0y")]
    public void TeX_becomes_the_right_MathML(string tex, string element, string text) =>
        Assert.Equal(text, XElement.Parse(TexMath.ToMathMl(tex, isBlock: false)).Descendants(element).Single().Value);

    [Theory]
    [InlineData(@"\unknown{x}")]
    [InlineData(@"\frac{a")]
    [InlineData(@"a}")]
    public void What_is_not_understood_is_shown_as_its_source(string tex) =>
        Assert.Equal(tex, XElement.Parse(TexMath.ToMathMl(tex, isBlock: true)).Value);

    [Fact]
    public void Any_soup_of_tokens_gives_well_formed_markup()
    {
        string[] tokens =
        [
            "{", "}", "^", "_", "&", "<", "x", "1", "[", "]", "'", "\\", @"\\", @"\frac", @"\sqrt", @"\left(", @"\right)", @"\begin{cases}",
            @"\end{cases}", @"\text{",
        ];
        var random = new SeededRandom(1);
        var soups = Enumerable.Range(0, 1000)
            .Select(_ => string.Concat(Enumerable.Range(0, 1 + random.Index(8)).Select(_ => tokens[random.Index(tokens.Length)])));

        Assert.All(
            soups.Append(new string('{', 100_000)),
            tex => Assert.Matches("^(math|code)$", XElement.Parse(TexMath.ToMathMl(tex, false)).Name.LocalName));
    }
}
