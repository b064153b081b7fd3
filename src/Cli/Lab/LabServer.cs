using System.Net;
using System.Net.Sockets;
using System.Text;

namespace TlTransient.Cli;

/// <summary>
/// Hands the lab's files to a browser on this machine: one GET for each connection, answered from memory. HttpListener
/// would need an administrator on Windows, and ASP.NET a second runtime.
/// </summary>
internal sealed class LabServer : IDisposable
{
    public const int UsualPort = 8650;

    private const int LongestRequest = 32 * 1024;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Func<string, byte[]?> find;
    private readonly TcpListener listener;
    private readonly int port;

    /// <param name="find">A file's bytes by its path below the root; null if there is none.</param>
    /// <param name="port">Null for the usual one or else any; 0 for any.</param>
    public LabServer(Func<string, byte[]?> find, int? port)
    {
        this.find = find;
        listener = Listen(port ?? UsualPort) ?? (port is null ? Listen(0) : null)
            ?? throw new InputException($"Port {port} is taken, or not allowed. Give another, or leave --port out.");
        this.port = ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public string Address => $"http://127.0.0.1:{port}/";

    /// <summary>Until it is cancelled, which is its ordinary end.</summary>
    public async Task ServeAsync(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                _ = AnswerAsync(await listener.AcceptTcpClientAsync(cancellation), cancellation);
            }
            catch (Exception fault)
                when (fault is OperationCanceledException or SocketException { SocketErrorCode: SocketError.ConnectionReset })
            {
                // The loop's own test tells an interruption from a caller who hung up.
            }
        }
    }

    public void Dispose() => listener.Dispose();

    private static TcpListener? Listen(int port)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException)
        {
            listener.Dispose();
            return null;
        }
    }

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".json" => "application/json",
        ".svg" => "image/svg+xml",
        ".wasm" => "application/wasm",
        _ => "application/octet-stream",
    };

    private static (string Status, string Type, byte[] Body) Refusal(string status, string reason) =>
        (status, "text/plain; charset=utf-8", Encoding.UTF8.GetBytes(reason + "\n"));

    private async Task AnswerAsync(TcpClient client, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        try
        {
            NetworkStream stream = client.GetStream();
            byte[] buffer = new byte[LongestRequest];
            int length = 0, read = 1;
            while (read > 0 && length < buffer.Length && buffer.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0)
                length += read = await stream.ReadAsync(buffer.AsMemory(length), patience.Token);
            string[] head = Encoding.Latin1.GetString(buffer, 0, length).Split("\r\n\r\n")[0].Split("\r\n");
            (string status, string type, byte[] body) = Answer(head);
            await stream.WriteAsync(Encoding.ASCII.GetBytes(
                $"HTTP/1.1 {status}\r\nContent-Type: {type}\r\nContent-Length: {body.Length}\r\nAllow: GET, HEAD\r\n"
                + "Cache-Control: no-cache\r\nX-Content-Type-Options: nosniff\r\nCross-Origin-Resource-Policy: same-origin\r\n"
                + "Connection: close\r\n\r\n"), patience.Token);
            if (!head[0].StartsWith("HEAD ", StringComparison.Ordinal))
                await stream.WriteAsync(body, patience.Token);
        }
        catch (Exception fault) when (fault is IOException or OperationCanceledException)
        {
            // The browser went away, or opened a connection that it never used.
        }
        finally
        {
            client.Dispose();
        }
    }

    private (string Status, string Type, byte[] Body) Answer(string[] head)
    {
        if (head[0].Split(' ') is not [var method, ['/', .. var target], _])
            return Refusal("400 Bad Request", "That is not an HTTP request.");
        // A site elsewhere can point its own name at 127.0.0.1. The name in the request gives it away.
        string[] hosts = [.. head.Where(line => line.StartsWith("Host:", StringComparison.OrdinalIgnoreCase))
            .Select(line => line[5..].Trim())];
        if (hosts is not [var host] || host.Split(':')[0].ToUpperInvariant() is not ("127.0.0.1" or "LOCALHOST"))
            return Refusal("403 Forbidden", $"The lab answers only at {Address}");
        if (method is not ("GET" or "HEAD"))
            return Refusal("405 Method Not Allowed", "The lab only hands out its files.");
        string name = target.Split('?')[0] is { Length: > 0 } path ? path : "index.html";
        try
        {
            return find(name) is { } body
                ? ("200 OK", TypeOf(name), body) : Refusal("404 Not Found", "The lab has no such file.");
        }
        catch (InputException fault)
        {
            return Refusal("404 Not Found", $"{fault.Location}: {fault.Message}");
        }
    }
}
