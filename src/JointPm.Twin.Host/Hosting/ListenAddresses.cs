using System.Net;

namespace JointPm.Twin.Host;

/// <summary>Where the routes are served, and whether that is safe.</summary>
internal sealed class ListenAddresses(IConfiguration configuration)
{
    public const string AllowAnonymousKey = "Twin:AllowAnonymous";

    public string[] Urls { get; } = Array.ConvertAll(configuration["Urls"]!.Split(';', StringSplitOptions.TrimEntries), url =>
        Uri.TryCreate(url.Replace("*", "any").Replace("+", "any"), UriKind.Absolute, out var address) && address is { Scheme: "http" or "https", AbsolutePath: "/" }
            ? url : throw new InvalidInputException("--urls", $"'{Spelling.Clip(url)}' is not an address to listen on; write it like {TwinSettings.DefaultUrl}"));

    /// <summary>Kestrel's own endpoints take the place of the URLs, so they are held to the same rule.</summary>
    public void RefuseIfExposed(bool hasKeys)
    {
        string[] endpoints = [.. configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"]).OfType<string>()];
        if (!hasKeys && !configuration.GetValue<bool>(AllowAnonymousKey) && Array.Find(endpoints.Length > 0 ? endpoints : Urls, url => !IsLocal(url)) is { } exposed)
        {
            throw new InvalidInputException("--urls", $"other machines can reach {exposed}, and this twin has no keys; make one with " +
                "jointpm keys create, listen on 127.0.0.1, or give --allow-anonymous to let everyone who can reach it read and write");
        }
    }

    /// <summary>Kestrel takes any name but localhost to mean every interface.</summary>
    private static bool IsLocal(string url) => BindingAddress.Parse(url) is var address
        && (address.IsUnixPipe || address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(address.Host, out var ip) && IPAddress.IsLoopback(ip)));
}
