using System.IO.Compression;
using System.Text.Json;

namespace JointPm.Twin.Storage;

/// <summary>A gzipped document. A large fleet's plan is tens of megabytes of text, which therefore only ever passes through as a stream.</summary>
internal sealed record PackedJson(byte[] Gzip)
{
    public static PackedJson Of<T>(T value, JsonSerializerOptions options)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(gzip, value, options);
        }

        return new(packed.ToArray());
    }

    public Stream Open() => new GZipStream(new MemoryStream(Gzip), CompressionMode.Decompress);

    public T Read<T>(JsonSerializerOptions options)
    {
        using var json = Open();
        return JsonSerializer.Deserialize<T>(json, options)!;
    }

    public string ReadText()
    {
        using var reader = new StreamReader(Open());
        return reader.ReadToEnd();
    }
}
