using Microsoft.Extensions.Configuration.Memory;

namespace JointPm.Twin.Host.Hosting;

/// <summary>
/// Where configuration comes from: these defaults, then the usual .NET sources, then the command line.
/// </summary>
internal static class TwinSettings
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private static Dictionary<string, string?> Defaults =>
        new()
        {
            ["Urls"] = DefaultUrl,
            ["Twin:Data"] = "jointpm-data",
            ["Logging:LogLevel:Default"] = "Warning",
            ["Logging:LogLevel:JointPm"] = "Information",
            ["Logging:LogLevel:Orleans"] = "Error",
            ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "None",
        };

    /// <param name="overrides">Null values are left to the other sources.</param>
    public static WebApplicationBuilder Builder(Dictionary<string, string?> overrides)
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions
            {
                Args = ["--hostBuilder:reloadConfigOnChange=false"],
                ApplicationName = "jointpm",
            }
        );
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = Defaults });
        builder.Configuration.AddInMemoryCollection(overrides.Where(setting => setting.Value is not null));
        return builder;
    }
}
