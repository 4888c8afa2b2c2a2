using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RsuProvenance.Cli.Hosting;
using RsuProvenance.Soak;
using RsuProvenance.Testing;

namespace RsuProvenance.Cli.Tests.Replicas;

/// <summary>
/// nginx on loopback with the shipped configuration, in which only addresses and the certificate differ.
/// </summary>
internal sealed class Nginx : IAsyncDisposable
{
    // One process, as this user, that keeps all its files in its own folder.
    private const string MainConfiguration = """
        daemon off;
        master_process off;
        pid nginx.pid;
        events {}
        http {
            access_log off;
            client_body_temp_path body;
            proxy_temp_path proxy;
            fastcgi_temp_path fastcgi;
            uwsgi_temp_path uwsgi;
            scgi_temp_path scgi;
            include rsu.conf;
        }
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("rsu-test-");
    private readonly Process process;

    private Nginx(string program, Uri first, Uri second)
    {
        var url = new Uri($"https://127.0.0.1:{FreePort.Pick()}");
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            CustomTrustStore = { WriteCertificate() },
        };
        Write("nginx.conf", MainConfiguration);
        Write("rsu.conf", File.ReadAllText(Checkout.PathOf("deploy/nginx/rsu.conf"))
            .Replace("127.0.0.1:8081", first.Authority)
            .Replace("127.0.0.1:8082", second.Authority)
            .Replace("/etc/ssl/rsu", folder.FullName)
            .Replace("listen 443 ", $"listen {url.Authority} "));

        process = Process.Start(program, ["-p", folder.FullName, "-c", "nginx.conf", "-e", "error.log"]);
        Api = new ServiceApi(url, Replica.OperatorToken, new SocketsHttpHandler
        {
            UseProxy = false,
            SslOptions = new SslClientAuthenticationOptions { CertificateChainPolicy = trust },
        });
    }

    public ServiceApi Api { get; }

    public static async Task<Nginx> StartAsync(Uri first, Uri second)
    {
        var program = SystemCommand.Find("nginx");
        Skip.If(program is null, "nginx is not installed; ./run test installs it.");

        var nginx = new Nginx(program, first, second);
        await Eventually.TrueAsync(async () => nginx.process.HasExited
            ? throw new InvalidOperationException(File.ReadAllText(Path.Combine(nginx.folder.FullName, "error.log")))
            : (await nginx.Api.GetAsync("/health/live")).Status != 0);
        return nginx;
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        folder.Delete(recursive: true);
    }

    private X509Certificate2 WriteCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest("CN=rsu-test", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Write("fullchain.pem", certificate.ExportCertificatePem());
        Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(folder.FullName, name), text);
}
