package io.thermocline.server.login;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.*;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The server's certificate and key, from PEM files. */
public final class Tls {
    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]++)-----([^-]*+)(-----END)?");
    private static final int SEQUENCE = 0x30;
    private static final int OCTETS = 0x04;
    private static final int LONG_LENGTH = 0x80;
    private static final byte[] VERSION_ZERO = {0x02, 1, 0};

    private final SSLContext context;
    private final byte @Nullable [] binding;

    private Tls(List<Certificate> chain, PrivateKey key) throws GeneralSecurityException, IOException {
        char[] noPassword = {};
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, noPassword);
        store.setKeyEntry("server", key, noPassword, chain.toArray(Certificate[]::new));
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, noPassword);
        context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        binding = hashOf((X509Certificate) chain.getFirst());
    }

    /** The server's own certificate comes first in its file. The key may be in the same file, and has no passphrase. */
    public static Tls load(Path certificateFile, Path keyFile) throws IOException {
        List<Certificate> chain = new ArrayList<>();
        try {
            for (MatchResult block : blocks(certificateFile, "CERTIFICATE")) {
                chain.add(CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(contentOf(block))));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(certificateFile + " holds a damaged certificate: " + e.getMessage(), e);
        }
        MatchResult block = blocks(keyFile, "PRIVATE KEY").getFirst();
        if (block.group(1).startsWith("ENCRYPTED") || block.group(2).contains("Proc")) {
            throw new IOException(
                    "the key in " + keyFile + " is encrypted; write it without a passphrase, as with openssl pkey");
        }
        try {
            PublicKey expected = chain.getFirst().getPublicKey();
            byte[] encoded =
                    block.group(1).equals("PRIVATE KEY") ? contentOf(block) : asPkcs8(contentOf(block), expected);
            PrivateKey key =
                    KeyFactory.getInstance(expected.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(encoded));
            requirePair(key, expected);
            return new Tls(chain, key);
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(
                    "the key in " + keyFile + " does not fit the certificate in " + certificateFile + ": "
                            + e.getMessage(),
                    e);
        }
    }

    private static List<MatchResult> blocks(Path file, String kind) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_FILE_BYTES + 1);
        } catch (IOException e) {
            throw new IOException(
                    "cannot read " + file + ": "
                            + (e instanceof NoSuchFileException ? "there is no such file" : e.toString()),
                    e);
        }
        if (bytes.length > MAX_FILE_BYTES) {
            throw new IOException(file + " is larger than " + MAX_FILE_BYTES + " bytes, and so is no PEM file");
        }
        // PEM is ASCII. Without its NULs, so is the UTF-16 that Windows' shell writes.
        List<MatchResult> blocks = BLOCK.matcher(new String(bytes, ISO_8859_1).replace("\0", ""))
                .results()
                .filter(block -> block.group(1).endsWith(kind))
                .toList();
        if (blocks.isEmpty()) {
            throw new IOException(file + " has no " + kind.toLowerCase(Locale.ROOT) + " in PEM form");
        }
        return blocks;
    }

    private static byte[] contentOf(MatchResult block) {
        if (block.group(3) == null) {
            throw new IllegalArgumentException("it is cut short");
        }
        return Base64.getMimeDecoder().decode(block.group(2));
    }

    /** OpenSSL's older forms lack only the name of the algorithm, which is the first thing in the public key. */
    private static byte[] asPkcs8(byte[] key, PublicKey counterpart) {
        byte[] info = counterpart.getEncoded();
        int start = 2 + ((info[1] & LONG_LENGTH) == 0 ? 0 : info[1] & (LONG_LENGTH - 1));
        byte[] algorithm = Arrays.copyOfRange(info, start, start + 2 + info[start + 1]);
        return der(SEQUENCE, VERSION_ZERO, algorithm, der(OCTETS, key));
    }

    private static byte[] der(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        int lengthBytes = Math.ceilDiv(Integer.SIZE - Integer.numberOfLeadingZeros(length | 1), Byte.SIZE);
        if (length >= LONG_LENGTH) {
            out.write(LONG_LENGTH | lengthBytes);
        }
        for (int i = lengthBytes - 1; i >= 0; i--) {
            out.write(length >> (i * Byte.SIZE));
        }
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static void requirePair(PrivateKey key, PublicKey counterpart) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(counterpart);
        if (!signature.verify(signed)) {
            throw new InvalidKeyException("it is another's");
        }
    }

    /** RFC 5929: by the hash of the certificate's own signature, but SHA-256 for a weaker one. Some have none. */
    private static byte @Nullable [] hashOf(X509Certificate certificate) throws GeneralSecurityException {
        Matcher hash =
                Pattern.compile("(?:MD5|SHA1|SHA(224|256|384|512))with.*").matcher(certificate.getSigAlgName());
        return hash.matches()
                ? MessageDigest.getInstance("SHA-" + requireNonNullElse(hash.group(1), "256"))
                        .digest(certificate.getEncoded())
                : null;
    }

    public SSLContext context() {
        return context;
    }

    /** What ties a login to this certificate, if anything can. */
    byte @Nullable [] binding() {
        return binding;
    }
}
