using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace JointPm.EndToEnd.Tests;

internal static class Certificates
{
    /// <summary>The paths of a self-signed certificate and its key, in PEM.</summary>
    public static (string Certificate, string Key) ForLoopback(Bench bench)
    {
        using var rsa = RSA.Create(2048);
        var request = new CertificateRequest("CN=127.0.0.1", rsa, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var signed = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        return (bench.Save(signed.ExportCertificatePem(), ".crt"), bench.Save(rsa.ExportPkcs8PrivateKeyPem(), ".key"));
    }
}
