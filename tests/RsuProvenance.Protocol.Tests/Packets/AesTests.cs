using System.Runtime.Intrinsics;
using System.Security.Cryptography;
using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Protocol.Tests.Packets;

public class AesTests
{
    [Fact]
    public void The_portable_AES_agrees_with_the_platforms() => AgreesWithPlatform<PortableAes>();

    [SkippableFact]
    public void The_processors_AES_agrees_with_the_platforms()
    {
        Skip.IfNot(HardwareAes.IsSupported, "This processor has no AES instructions.");
        AgreesWithPlatform<HardwareAes>();
    }

    private static void AgreesWithPlatform<TAes>() where TAes : struct, IAesRounds
    {
        var random = new Random(1);
        var (key, block) = (new byte[16], new byte[16]);
        using var platform = Aes.Create();
        for (var i = 0; i < 500; i++)
        {
            platform.Key = key;

            var encrypted = RoundKeys.Expand<TAes>(key).Encrypt<TAes>(Vector128.Create(block));

            Assert.Equal(Vector128.Create(platform.EncryptEcb(block, PaddingMode.None)), encrypted);
            random.NextBytes(key);
            random.NextBytes(block);
        }
    }
}
