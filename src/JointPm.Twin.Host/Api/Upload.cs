using JointPm.Models.Inputs;
using JointPm.Twin.Files.Sources;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace JointPm.Twin.Host.Api;

/// <summary>
/// A file that was sent, as the whole body or as a form's part <c>file</c>. Tables are read more than once, so it is
/// kept on disk until the request ends.
/// </summary>
internal sealed class Upload : IDisposable
{
    // Room for a whole batch of wide rows.
    private const int MostUnpackedBytes = 128 << 20;

    private Upload() { }

    public string Path { get; } = System.IO.Path.GetTempFileName();

    /// <summary>Its name on the sender's computer, if a form gave that.</summary>
    public string? Name { get; private set; }

    /// <summary>The form's other parts, by name.</summary>
    public Dictionary<string, byte[]> Parts { get; } = [];

    public static async Task<Upload> Of(HttpRequest request, byte[] body)
    {
        var upload = new Upload();
        request.HttpContext.Response.RegisterForDispose(upload);
        var boundary = request.GetMultipartBoundary();
        await File.WriteAllBytesAsync(upload.Path, boundary.Length == 0 ? body : await upload.FileIn(body, boundary));
        try
        {
            FileLimits.CheckPacking(upload.Path, MostUnpackedBytes);
            return upload;
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(Anonymous);
        }
    }

    /// <summary>The file's name is ours, and means nothing to the sender.</summary>
    public static InputProblem Anonymous(InputProblem problem) => problem with { File = null };

    public void Dispose() => File.Delete(Path);

    private async Task<byte[]> FileIn(byte[] body, string boundary)
    {
        const int MostParts = 16;
        try
        {
            var form = new MultipartReader(boundary, new MemoryStream(body));
            for (var count = 0; count < MostParts && await form.ReadNextSectionAsync() is { } section; count++)
            {
                using var content = new MemoryStream();
                await section.Body.CopyToAsync(content);
                var header = section.GetContentDispositionHeader();
                var name = HeaderUtilities.RemoveQuotes(header?.Name ?? "").ToString();
                Parts[name] = content.ToArray();
                Name = name == "file" ? section.AsFileSection()?.FileName : Name;
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw new InvalidInputException("", $"the form cannot be read ({error.Message}); send it again");
        }

        return Parts.Remove("file", out var file)
            ? file
            : throw new InvalidInputException("file", "is missing; send the file as the form's part of that name");
    }
}
