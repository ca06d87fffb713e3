using System.Net;
using System.Reflection;
using Plotly.NET;

namespace VascNotebooks.Views;

/// <summary>The HTML that every view shares. Nothing in it refers to the network.</summary>
internal static class Markup
{
    /// <summary>The styles and the charting script, 3.6 MB. A page needs them once, before or after its charts.</summary>
    public static string Assets()
    {
        Assembly plotly = typeof(GenericChart).Assembly;
        string script = Resource(
            plotly, plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)));
        // The parameters hide RequireJS, which would otherwise capture plotly.js in Jupyter.
        return $"<style>{Resource(typeof(Markup).Assembly, "results.css")}</style>" +
            "<script>window.PlotlyConfig = { MathJaxConfig: 'local' };" +
            $"(function (define, module, exports) {{\n{script}\n}}).call(window);\n" +
            $"{Resource(typeof(Markup).Assembly, "charts.js")}\n{Resource(typeof(Markup).Assembly, "tables.js")}</script>";
    }

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Wraps a view. The extra classes keep Jupyter from reading dollar signs in users' text as equations.</summary>
    public static string Block(string html) => $"<div class=\"vasc tex2jax_ignore mathjax_ignore\">{html}</div>";

    public static string Chart(GenericChart chart)
    {
        string id = $"vasc-{Guid.NewGuid():N}";
        string json = GenericChart.toJson(chart).Replace("<", "\\u003c", StringComparison.Ordinal);
        return $"<div class=\"vasc-chart\" id=\"{id}\">The chart appears once the cell that loads VascNotebooks has run.</div>" +
            $"<script>(window.vascCharts = window.vascCharts || []).push([\"{id}\", {json}]);</script>";
    }

    public static string Page(string title, string head, string body) => $$"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark">
        <link rel="icon" href="data:,">
        <title>{{Escape(title)}}</title>
        <style>body { max-width: 980px; margin: 24px auto; padding: 0 20px; }</style>
        {{head}}
        </head>
        <body>
        {{body}}
        </body>
        </html>
        """;

    public static string Resource(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return reader.ReadToEnd();
    }
}
