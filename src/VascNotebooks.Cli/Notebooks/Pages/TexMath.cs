using System.Text;
using System.Text.RegularExpressions;
using VascNotebooks.Views;

namespace VascNotebooks.Cli.Notebooks.Pages;

/// <summary>
/// The everyday part of TeX as MathML, which browsers draw without a script. An equation outside it is shown as its source.
/// </summary>
internal sealed partial class TexMath
{
    private const int MostNesting = 50;
    private readonly Queue<string> tokens;
    private int depth;

    private TexMath(string tex) => tokens = new Queue<string>(Token().Matches(tex).Select(match => match.Value));

    private string? Next => tokens.TryPeek(out string? token) ? token : null;

    public static string ToMathMl(string tex, bool isBlock)
    {
        try
        {
            var parser = new TexMath(tex);
            string row = parser.Row();
            return parser.Next is null ? $"<math display=\"{(isBlock ? "block" : "inline")}\">{row}</math>" : throw new FormatException();
        }
        catch (FormatException)
        {
            return $"<code class=\"tex\">{Markup.Escape(tex)}</code>";
        }
    }

    private static string Operator(string symbol, bool stretchy = false) =>
        $"<mo stretchy=\"{(stretchy ? "true" : "false")}\">{Markup.Escape(symbol)}</mo>";

    private string Take() => tokens.TryDequeue(out string? token) ? token : throw new FormatException();

    private string Closed(string content, string closing) => Take() == closing ? content : throw new FormatException();

    private string Row(string? until = null)
    {
        var row = new StringBuilder("<mrow>");
        while (Next is not (null or "}" or "&" or @"\\" or @"\right") && Next != until
            && !Next.StartsWith(@"\end", StringComparison.Ordinal))
            row.Append(Scripted());
        return row.Append("</mrow>").ToString();
    }

    private string Scripted()
    {
        bool hasLimits = Next is @"\sum" or @"\prod";
        string body = Next is "^" or "_" ? "<mrow></mrow>" : Atom(wholeNumber: true), below = "", above = "";
        while (Next is "^" or "_" or "'")
        {
            string mark = Take();
            if (mark == "_")
                below += Atom();
            else
                above += mark == "'" ? Operator("′") : Atom();
        }

        string? tag = (below.Length > 0, above.Length > 0) switch
        {
            (true, true) => hasLimits ? "munderover" : "msubsup",
            (true, false) => hasLimits ? "munder" : "msub",
            (false, true) => hasLimits ? "mover" : "msup",
            _ => null,
        };
        return tag is null
            ? body
            : $"<{tag}>{body}{string.Concat(new[] { below, above }.Where(s => s.Length > 0).Select(s => $"<mrow>{s}</mrow>"))}</{tag}>";
    }

    // As in TeX, a script or an argument without braces is a single digit.
    private string Atom(bool wholeNumber = false)
    {
        if (++depth > MostNesting)
            throw new FormatException();
        string token = Take();
        while (wholeNumber && char.IsAsciiDigit(token[0]) && Next is [>= '0' and <= '9' or '.'])
            token += Take();
        string atom = token switch
        {
            "{" => Closed(Row(), "}"),
            "}" or "^" or "_" or "&" => throw new FormatException(),
            "-" => Operator("−"),
            "~" or @"\ " => "<mspace width=\"0.3em\"></mspace>",
            ['\\', .. var command] => Command(command),
            _ when char.IsAsciiDigit(token[0]) => $"<mn>{token}</mn>",
            _ => char.IsLetter(token[0]) ? $"<mi>{token}</mi>" : Operator(token),
        };
        depth--;
        return atom;
    }

    private string Command(string name) => name.Split('{', 2) switch
    {
        ["begin", var environment] => Matrix(environment.TrimEnd('}')),
        ["operatorname", var word] => Function(word[..^1]),
        [{ Length: > 0 } and not "end", var text] =>
            $"<mtext>{Markup.Escape(text[..^1].Replace("\\", "", StringComparison.Ordinal).Replace(' ', '\u00A0'))}</mtext>",
        ["frac" or "dfrac" or "tfrac"] => $"<mfrac>{Atom()}{Atom()}</mfrac>",
        ["sqrt"] when Next == "[" => Root(),
        ["sqrt"] => $"<msqrt>{Atom()}</msqrt>",
        ["left"] => $"<mrow>{Fence()}{Closed(Row(), @"\right")}{Fence()}</mrow>",
        ["mathbf" or "boldsymbol"] => $"<mrow style=\"font-weight:bold\">{Atom()}</mrow>",
        ["mathrm" or "mathit" or "mathcal" or "mathbb"] => Atom(),
        _ when TexSymbols.Letters.TryGetValue(name, out string? letter) => $"<mi>{letter}</mi>",
        _ when TexSymbols.Operators.TryGetValue(name, out string? symbol) => Operator(symbol),
        _ when TexSymbols.Accents.TryGetValue(name, out string? accent) => $"<mover>{Atom()}{Operator(accent)}</mover>",
        _ when TexSymbols.SpacesEm.TryGetValue(name, out string? width) => $"<mspace width=\"{width}em\"></mspace>",
        _ when TexSymbols.Functions.Contains(name) => Function(name),
        _ when TexSymbols.Ignored.Contains(name) => "<mrow></mrow>",
        _ => throw new FormatException(),
    };

    private static string Function(string name) =>
        $"<mo lspace=\"0.1em\" rspace=\"0.15em\" movablelimits=\"true\">{Markup.Escape(name)}</mo>";

    private string Root()
    {
        Take();
        string degree = Closed(Row(until: "]"), "]");
        return $"<mroot>{Atom()}{degree}</mroot>";
    }

    private string Fence() => Take() switch
    {
        "." => "",
        ['\\', .. var name] => Operator(TexSymbols.Operators.GetValueOrDefault(name) ?? throw new FormatException(), stretchy: true),
        var symbol => Operator(symbol, stretchy: true),
    };

    private string Matrix(string environment)
    {
        var table = new StringBuilder("<mtable><mtr>");
        for (string separator = "&"; separator != $@"\end{{{environment}}}"; separator = Take())
        {
            if (separator is not ("&" or @"\\"))
                throw new FormatException();
            table.Append(separator == "&" ? "" : "</mtr><mtr>").Append("<mtd style=\"text-align:left\">").Append(Row()).Append("</mtd>");
        }

        (string open, string close) = environment switch
        {
            "cases" => ("{", ""),
            "pmatrix" => ("(", ")"),
            "bmatrix" => ("[", "]"),
            _ => ("", ""),
        };
        return $"<mrow>{Operator(open, stretchy: true)}{table}</mtr></mtable>{Operator(close, stretchy: true)}</mrow>";
    }

    // Commands whose argument is plain text are one token with it.
    [GeneratedRegex(@"\\(text|textrm|mathrm|operatorname|begin|end)\{([^{}\\_^]|\\[ _%])*\}|\\[A-Za-z]+|\\.|[\uD800-\uDBFF].|\S")]
    private static partial Regex Token();
}
