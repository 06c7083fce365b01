using System.IO.Compression;
using System.Text.Json;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Storage.Plans;

/// <summary>
/// A gzipped document. A large fleet's plan is tens of megabytes of text, which therefore only ever passes through as a
/// stream.
/// </summary>
internal sealed record PackedJson(byte[] Gzip)
{
    public static PackedJson Of<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(gzip, value, JsonFormat.Options);
        }

        return new(packed.ToArray());
    }

    public Stream Open() => new GZipStream(new MemoryStream(Gzip), CompressionMode.Decompress);

    public T Read<T>()
    {
        using var json = Open();
        return JsonSerializer.Deserialize<T>(json, JsonFormat.Options)!;
    }

    public string ReadText()
    {
        using var reader = new StreamReader(Open());
        return reader.ReadToEnd();
    }
}
