using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace VascNotebooks.Review;

/// <summary>
/// Kestrel on 127.0.0.1, for one user's browser. It runs without a host, so no setting can make it listen elsewhere, and it takes over
/// no signal of a notebook's kernel.
/// </summary>
internal sealed class LoopbackServer : IHttpApplication<HttpContext>, IDisposable
{
    private const int MostBodyBytes = 64 * 1024;
    private static readonly TimeSpan LastRepliesWait = TimeSpan.FromSeconds(1);
    private readonly string root = $"/{RandomNumberGenerator.GetHexString(32, lowercase: true)}/";
    private readonly Func<HttpContext, string, Task> serve;
    private readonly KestrelServer kestrel;
    private ListenOptions? listening;

    /// <param name="port">0 takes a free one.</param>
    /// <param name="serve">Answers an admitted request, given its path after the token.</param>
    public LoopbackServer(int port, Func<HttpContext, string, Task> serve)
    {
        this.serve = serve;
        var options = new KestrelServerOptions { AddServerHeader = false, Limits = { MaxRequestBodySize = MostBodyBytes } };
        options.Listen(IPAddress.Loopback, port, bound => listening = bound);
        var sockets = new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        kestrel = new KestrelServer(Options.Create(options), sockets, NullLoggerFactory.Instance);
        try
        {
            kestrel.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            kestrel.Dispose();
            throw new InputException(Invariant($"Port {port} is taken or not allowed. Choose another --port, or leave it out."), error);
        }
    }

    /// <summary>The page's address, whose path is the token.</summary>
    public string Url => Invariant($"http://127.0.0.1:{listening!.IPEndPoint!.Port}{root}");

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public Task ProcessRequestAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        (headers.CacheControl, headers.XContentTypeOptions, headers["Referrer-Policy"]) = ("no-store", "nosniff", "same-origin");
        if (Refusal(context.Request) is not { } refusal)
            return serve(context, context.Request.Path.Value![root.Length..]);
        (context.Response.StatusCode, context.Response.ContentType) = (StatusCodes.Status403Forbidden, "text/plain");
        return context.Response.WriteAsync(refusal);
    }

    public void Dispose()
    {
        using var patience = new CancellationTokenSource(LastRepliesWait);
        kestrel.StopAsync(patience.Token).GetAwaiter().GetResult();
        kestrel.Dispose();
    }

    // The Host's port is free, since a tunnel may change it. Another site can reach this one only under its own name.
    private string? Refusal(HttpRequest request)
    {
        string path = request.Path.Value ?? "";
        byte[] given = Encoding.UTF8.GetBytes(path[..Math.Min(path.Length, root.Length)]);
        return request.Host.Host is not ("127.0.0.1" or "localhost") ? "This page answers only as 127.0.0.1 or localhost."
            : request.Headers.Origin.Any(origin => origin != $"http://{request.Host}") ? "This page answers no other site."
            : !CryptographicOperations.FixedTimeEquals(given, Encoding.UTF8.GetBytes(root)) ? "Open the whole address that review printed."
            : null;
    }
}
