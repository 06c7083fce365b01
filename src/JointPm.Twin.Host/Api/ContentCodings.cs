using System.IO.Compression;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Host.Api;

/// <summary>Bodies that come packed, as their <c>Content-Encoding</c> says.</summary>
internal static class ContentCodings
{
    public const string Accepted = "gzip, deflate, br";

    /// <summary>Null if the body is not packed. A word that names no packing, such as utf-8, is passed over.</summary>
    public static Stream? Unpacked(this HttpRequest request)
    {
        var codings = request
            .Headers.GetCommaSeparatedValues("Content-Encoding")
            .Select(name => name.ToLowerInvariant());
        return codings.Where(IsPacking).ToList() switch
        {
            [] => null,
            ["gzip" or "x-gzip"] => new GZipStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            ["deflate"] => new ZLibStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            ["br"] => new BrotliStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            _ => throw new BadHttpRequestException(
                $"the body is packed in a way that the twin cannot read; use one of {Accepted}, or none",
                StatusCodes.Status415UnsupportedMediaType
            ),
        };
    }

    public static InvalidInputException Damaged() =>
        new("Content-Encoding", "does not fit the body, which is cut short, damaged or not packed; send it again");

    private static bool IsPacking(string name) =>
        name is "gzip" or "x-gzip" or "deflate" or "br" or "zstd" or "compress";
}
