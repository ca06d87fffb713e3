using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using VascNotebooks.Signals;

namespace VascNotebooks.Review;

/// <summary>Serves one session's page, and answers its requests.</summary>
internal sealed class ReviewSite : IDisposable
{
    private const int MostColumns = 8000;
    private readonly ReviewSession session;
    private readonly WindowReply windows;
    private readonly LoopbackServer server;
    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool isDisposed;

    public ReviewSite(ReviewSession session, int port)
    {
        (this.session, windows) = (session, new WindowReply(session.Recording));
        server = new LoopbackServer(port, ServeAsync);
    }

    public string Url => server.Url;

    /// <summary>Ends when the user presses Finish.</summary>
    public Task Finished => finished.Task;

    public void Dispose()
    {
        if (Interlocked.Exchange(ref isDisposed, true))
            return;
        finished.TrySetResult();
        server.Dispose();
    }

    private static async Task SendFileAsync(HttpResponse response, string name)
    {
        await using Stream? file = typeof(ReviewSite).Assembly.GetManifestResourceStream(name);
        if (file is null)
        {
            response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        response.ContentType = $"text/{(Path.GetExtension(name) is ".js" ? "javascript" : Path.GetExtension(name)[1..])}; charset=utf-8";
        await file.CopyToAsync(response.Body);
    }

    private static double Number(HttpRequest request, string name) =>
        double.TryParse(request.Query[name], CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw new InputException($"The request needs a number as '{name}'.");

    private static Window WindowOf(HttpRequest request)
    {
        double fromS = Number(request, "from"), toS = Number(request, "to");
        InputException.ThrowUnlessPositive(toS - fromS, "The window's length");
        return new Window(fromS, toS, (int)Math.Clamp(Number(request, "columns"), 1, MostColumns));
    }

    private static async Task<T> BodyAsync<T>(HttpRequest request) =>
        await JsonSerializer.DeserializeAsync<T>(request.Body, PageJson.Options) ?? throw new InputException("The request is empty.");

    private async Task ServeAsync(HttpContext context, string name)
    {
        if (HttpMethods.IsGet(context.Request.Method) && (name.Length == 0 || Path.HasExtension(name)))
        {
            await SendFileAsync(context.Response, name.Length == 0 ? "index.html" : name);
            return;
        }

        object? reply;
        try
        {
            reply = await AnswerAsync(context.Request, name);
        }
        catch (Exception error)
        {
            bool isRefusal = error is InputException or JsonException or BadHttpRequestException;
            context.Response.StatusCode = isRefusal ? StatusCodes.Status400BadRequest : StatusCodes.Status500InternalServerError;
            reply = new { Error = isRefusal ? error.Message : $"This is a fault in VascNotebooks. Please report it: {error}" };
        }

        context.Response.ContentType = "application/json";
        await JsonSerializer.SerializeAsync(context.Response.Body, reply, PageJson.Options);
    }

    private async Task<object?> AnswerAsync(HttpRequest request, string name)
    {
        string? channel = request.Query["channel"];
        switch (request.Method, name)
        {
            case ("GET", "state"):
                Task analysed = session.Refresh();
                if (request.Query.ContainsKey("analysed"))
                    await analysed;
                return StateReply.Of(session);
            case ("GET", "window"):
                return windows.Of(session.Latest, channel, WindowOf(request));
            case ("GET", "strip"):
                return TrendsReply.Of(session.Latest, channel, WindowOf(request), withDoubts: true);
            case ("GET", "stop"):
                (Analysis analysis, bool isDoubtful) = (session.Latest, request.Query["doubtful"] == "true");
                return Stops.Next(analysis, analysis.Train(channel), isDoubtful, Number(request, "from"), Number(request, "step") < 0);
            case ("POST", "edit"):
                return await session.MakeAsync(await BodyAsync<Gesture>(request));
            case ("POST", "drop"):
                Correction dropped = await BodyAsync<Correction>(request);
                return session.Write(log => log.Make(new Change([], [dropped])));
            case ("POST", "undo"):
                return session.Write(log => log.Undo());
            case ("POST", "redo"):
                return session.Write(log => log.Redo());
            case ("POST", "finish"):
                return finished.TrySetResult();
            default:
                throw new InputException($"There is no request {request.Method} {name}.");
        }
    }
}
