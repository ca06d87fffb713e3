using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json.Nodes;
using VascNotebooks.Formats;
using VascNotebooks.Review;
using VascNotebooks.Signals;

namespace VascNotebooks.Cli.Tests.Review;

public sealed class ReviewServerTests : IDisposable
{
    private const string Span = """{ "kind": "bad-span", "channel": null, "timeS": 1, "toS": 2 }""";
    private static readonly string Sample = Repository.PathOf("data-samples/simulated-stiffness.csv");
    private readonly TempFolder folder = new();
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ReviewSite site;

    public ReviewServerTests() => site = Serve();

    private string EditsPath => folder.PathOf("edits.csv");

    public void Dispose()
    {
        site.Dispose();
        client.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void It_listens_on_loopback_alone_under_a_token_of_its_own()
    {
        using ReviewSite other = Serve();
        var address = new Uri(site.Url);

        Assert.Equal(
            [IPAddress.Loopback],
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
                .Where(end => end.Port == address.Port).Select(end => end.Address));
        Assert.Matches("^/[0-9a-f]{32}/$", address.AbsolutePath);
        Assert.NotEqual(address.AbsolutePath, new Uri(other.Url).AbsolutePath);
        Assert.Contains("is taken", Vasc.Refusal("review", Sample, "--port", $"{address.Port}"));
    }

    [Theory]
    [InlineData("../edit", null, null)]
    [InlineData("../00000000000000000000000000000000/edit", null, null)]
    [InlineData("edit", "Host", "example.test")]
    [InlineData("edit", "Host", "localhost.example.test")]
    [InlineData("edit", "Origin", "http://example.test")]
    [InlineData("edit", "Origin", "http://127.0.0.1:1")]
    [InlineData("edit", "Origin", "null")]
    public async Task A_request_without_the_token_or_from_another_site_is_refused(string path, string? header, string? value)
    {
        Assert.Equal(HttpStatusCode.Forbidden, (await SendAsync(path, Span, header, value)).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await SendAsync(path.Replace("edit", "state"), null, header, value)).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await SendAsync(path.Replace("edit", "index.html"), null, header, value)).Status);
        Assert.False(File.Exists(EditsPath));

        string ownOrigin = new Uri(site.Url).GetLeftPart(UriPartial.Authority);
        Assert.Equal(HttpStatusCode.OK, (await SendAsync("edit", Span, "Origin", ownOrigin)).Status);
        Assert.Equal(Correction.BadSpan(1, 2), CorrectionsFile.Load(EditsPath).Single());
    }

    [Theory]
    [InlineData("edit", "{}")]
    [InlineData("edit", "not json")]
    [InlineData("edit", """{ "kind": "bad-span", "channel": "EEG", "timeS": 1, "toS": 2 }""")]
    [InlineData("edit", """{ "kind": "bad-span", "channel": null, "timeS": 1 }""")]
    [InlineData("edit", """{ "kind": "add", "channel": "ECG", "timeS": 1e9 }""")]
    [InlineData("undo", "{}")]
    [InlineData("window?from=2&to=1&columns=100", null)]
    public async Task A_faulty_request_gets_a_message_and_writes_nothing(string path, string? body)
    {
        var (status, text) = await SendAsync(path, body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.NotEmpty((string)JsonNode.Parse(text)["error"]);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData(0, 4000)]
    [InlineData(1000.3, 1400)]
    [InlineData(1234, 1236)]
    public void A_window_has_the_true_extremes_of_every_column(double fromS, double toS)
    {
        var random = new Random(1);
        var signal = new Signal(Enumerable.Range(0, 1_000_000).Select(i => i % 9000 < 2000 ? double.NaN : random.NextDouble()), 250);

        Wave wave = new Envelope(signal).Within(new Window(fromS, toS, Columns: 500));

        Assert.InRange(wave.Least.Length, 500, 600);
        Assert.InRange(fromS - wave.StartS, 0, 2 * wave.StepS);
        Assert.All(Enumerable.Range(0, wave.Least.Length - 1), i =>
        {
            Signal column = signal.Slice(wave.StartS + i * wave.StepS, wave.StartS + (i + 1) * wave.StepS);
            Assert.Equal(
                (Numerics.Finite.Min(column.Samples), Numerics.Finite.Max(column.Samples)),
                (wave.Least[i], (wave.Greatest ?? wave.Least)[i]));
        });
    }

    [Theory]
    [InlineData("--out", "a.csv", "--corrections")]
    [InlineData("--corrections", "a.xlsx", "must end in .csv")]
    [InlineData("--ecg", "EEG", "no channel 'EEG'")]
    [InlineData("--port", "70000", "65535")]
    public void Bad_usage_is_refused_before_anything_is_served(string option, string value, string message) =>
        Assert.Contains(message, Vasc.Refusal("review", Sample, option, value));

    [Theory]
    [InlineData("action,time_s,checked by\nadd-beat,1,AB\n", "column 'checked by'")]
    [InlineData("action,time_s\n# cuff slipped\nadd-beat,1\n", "comment lines")]
    [InlineData("action,time_s,channel\nadd-beat,1,EEG\n", "do not fit")]
    public void A_file_that_cannot_be_written_back_whole_is_refused(string text, string message) =>
        Assert.Contains(message, Vasc.Refusal("review", Sample, "--corrections", folder.Write("typed.csv", text)));

    [Fact]
    public void A_cell_returns_at_once_and_later_cells_read_the_edits()
    {
        File.Copy(Sample, folder.PathOf("take.csv"));
        string notebook = ScratchNotebook.Write(
            folder,
            "#!import load.dib",
            "#!vasc review take.csv",
            "#!vasc review take.csv --as review",
            $$"""
            var client = new System.Net.Http.HttpClient(new System.Net.Http.SocketsHttpHandler { UseProxy = false });
            string span = "{{Span.Replace("\"", "\\\"")}}";
            await client.PostAsync(review.Url + "edit", new System.Net.Http.StringContent(span));
            Console.Write(RecordingFile.Load("take.csv")["ECG"].CountMissing());
            """);

        Vasc.Run("run", notebook, "--out", folder.PathOf("out.ipynb")).Succeeded();

        string[] outputs = ScratchNotebook.Outputs(folder.PathOf("out.ipynb"));
        Assert.StartsWith("Review at http://127.0.0.1:", outputs[1]);
        Assert.Equal("250", outputs[3]);
    }

    private ReviewSite Serve() => new(new ReviewSession(RecordingFile.Load(Sample).Slice(0, 20), EditsPath, new()), port: 0);

    private async Task<(HttpStatusCode Status, string Text)> SendAsync(string path, string body, string header = null, string value = null)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(new Uri(site.Url), path));
        request.Content = body is null ? null : new StringContent(body);
        if (header is not null)
            request.Headers.Add(header, value);
        using HttpResponseMessage response = await client.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
