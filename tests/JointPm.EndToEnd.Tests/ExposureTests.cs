using System.Security.Cryptography.X509Certificates;
using JointPm.Models.Inputs;
using JointPm.Twin.Host.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace JointPm.EndToEnd.Tests;

/// <summary>Who can reach a twin at all.</summary>
public class ExposureTests(Bench bench)
{
    [Theory]
    [InlineData("Urls", "http://0.0.0.0:5080")]
    [InlineData("Urls", "http://127.0.0.1:5080;https://[::]:5443")]
    [InlineData("Urls", "http://+:5080")]
    [InlineData("Urls", "http://localhost.plant.example:5080")]
    [InlineData("Kestrel:Endpoints:Web:Url", "http://*:5080")]
    public void An_address_beyond_loopback_needs_keys_or_an_explicit_waiver(string setting, string url)
    {
        var configuration = new ConfigurationManager { ["Urls"] = TwinSettings.DefaultUrl, [setting] = url };

        Assert.Contains(
            "--allow-anonymous",
            Assert
                .Throws<InvalidInputException>(() => new ListenAddresses(configuration).RefuseIfExposed(hasKeys: false))
                .Message
        );
        new ListenAddresses(configuration).RefuseIfExposed(hasKeys: true);
        configuration[ListenAddresses.AllowAnonymousKey] = "true";
        new ListenAddresses(configuration).RefuseIfExposed(hasKeys: false);
    }

    [Fact]
    public async Task Serve_makes_that_check_before_it_listens_and_a_calendar_token_does_not_pass_it()
    {
        var folder = bench.NewPath("");
        await Bench.NewKey("calendar", "--fleet", "f", "--data", folder);

        // An address for documentation, which no machine has.
        var refused = await Bench.Run("serve", "--data", folder, "--urls", "http://192.0.2.1:5080");

        Assert.Equal((2, true), (refused.Exit, refused.Messages.Contains("has no keys")));
    }

    [Fact]
    public async Task A_page_on_another_site_can_neither_write_nor_read()
    {
        var fleet = await bench.Fleet();
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        await using var site = builder.Build();
        site.Urls.Add("http://127.0.0.1:0");
        site.MapGet("/", () => Results.Content("<p>Another site</p>", "text/html"));
        await site.StartAsync();
        await using var browser = await Browser.Open(site.Urls.Single());
        const string Script = """
            async ([url, body]) => {
              await fetch(`${url}/events`, { method: "POST", mode: "no-cors", body }).catch(() => null);
              return fetch(url).then(response => response.text(), () => "nothing");
            }
            """;
        string[] arguments = [$"{bench.Twin.Http.BaseAddress}{fleet}", Sample.Event("1", 1)];

        Assert.Equal(
            ("nothing", 0),
            (
                await browser.Page.EvaluateAsync<string>(Script, arguments),
                (await bench.Twin.Get(fleet)).Number("events")
            )
        );

        await browser.Page.GotoAsync(bench.Twin.Url);
        Assert.Equal(
            1,
            JsonElement.Parse(await browser.Page.EvaluateAsync<string>(Script, arguments)).Number("events")
        );
    }

    [Theory]
    [InlineData("rebound.example", HttpStatusCode.Forbidden)]
    [InlineData("localhost.rebound.example", HttpStatusCode.Forbidden)]
    [InlineData("localhost", HttpStatusCode.OK)]
    [InlineData("[::1]:5080", HttpStatusCode.OK)]
    public async Task A_site_that_points_its_own_name_at_a_twin_without_keys_is_refused(
        string host,
        HttpStatusCode status
    ) =>
        Assert.Equal(
            status,
            (
                await bench.Twin.Http.SendAsync(new(HttpMethod.Get, "/api/v1/fleets") { Headers = { Host = host } })
            ).StatusCode
        );

    [Fact]
    public async Task It_serves_tls_and_a_listed_name_with_the_documented_settings()
    {
        var (certificate, key) = Certificates.ForLoopback(bench);
        using var twin = await TwinProcess.Start(
            ["serve", "--data", bench.NewPath(""), "--urls", "https://127.0.0.1:0"],
            ("Kestrel__Certificates__Default__Path", certificate),
            ("Kestrel__Certificates__Default__KeyPath", key),
            ("AllowedHosts", "twin.plant.example")
        );
        using var ours = X509CertificateLoader.LoadCertificateFromFile(certificate);
        using var http = new HttpClient(
            new HttpClientHandler
            {
                ServerCertificateCustomValidationCallback = (_, shown, _, _) => shown.Thumbprint == ours.Thumbprint,
            }
        );

        var response = await http.SendAsync(
            new(HttpMethod.Post, $"{twin.Url}/api/v1/session") { Headers = { Host = "twin.plant.example" } }
        );

        Assert.Contains("secure", response.Headers.GetValues("Set-Cookie").Single());
    }
}
