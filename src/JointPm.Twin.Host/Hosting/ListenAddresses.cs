using System.Net;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Host.Hosting;

/// <summary>Where the routes are served, and whether that is safe.</summary>
internal sealed class ListenAddresses(IConfiguration configuration)
{
    public const string AllowAnonymousKey = "Twin:AllowAnonymous";

    public string[] Urls { get; } =
        Array.ConvertAll(configuration["Urls"]!.Split(';', StringSplitOptions.TrimEntries), Checked);

    /// <summary>Kestrel's own endpoints take the place of the URLs, so they are held to the same rule.</summary>
    public void RefuseIfExposed(bool hasKeys)
    {
        if (hasKeys || configuration.GetValue<bool>(AllowAnonymousKey))
        {
            return;
        }

        string[] endpoints =
        [
            .. configuration
                .GetSection("Kestrel:Endpoints")
                .GetChildren()
                .Select(endpoint => endpoint["Url"])
                .OfType<string>(),
        ];
        if (Array.Find(endpoints.Length > 0 ? endpoints : Urls, url => !IsLocal(url)) is { } exposed)
        {
            throw new InvalidInputException(
                "--urls",
                $"other machines can reach {exposed}, and this twin has no keys; make one with "
                    + "jointpm keys create, listen on 127.0.0.1, "
                    + "or give --allow-anonymous to let everyone who can reach it read and write"
            );
        }
    }

    private static string Checked(string url)
    {
        // Kestrel's two wildcards are not names that a URI may have.
        var named = url.Replace("*", "any").Replace("+", "any");
        return
            Uri.TryCreate(named, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https", AbsolutePath: "/" }
            ? url
            : throw new InvalidInputException(
                "--urls",
                $"'{Spelling.Clip(url)}' is not an address to listen on; write it like {TwinSettings.DefaultUrl}"
            );
    }

    /// <summary>Kestrel takes any name but localhost to mean every interface.</summary>
    private static bool IsLocal(string url)
    {
        var address = BindingAddress.Parse(url);
        return address.IsUnixPipe
            || address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(address.Host, out var ip) && IPAddress.IsLoopback(ip));
    }
}
