package org.callsign.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** The {@code tls} section of the site file, for every listener that speaks TLS. */
public record TlsFiles(Path certificate, Path key, Optional<Path> authorities) {
    /** The section's name in Configuration Admin. */
    public static final String PID = "org.callsign.tls";

    /** The only TLS version supported. */
    public static final String PROTOCOL = "TLSv1.3";

    private static final Pattern PKCS8 = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]*)-----END");
    private static final char[] NO_PASSWORD = {};

    /**
     * The files that the section's properties name, if they name any.
     *
     * @throws IllegalArgumentException if the certificate or the key is missing
     */
    public static Optional<TlsFiles> from(Map<String, ?> properties) {
        Path home = Path.of(Objects.toString(properties.get("home"), ""));
        Function<String, Optional<Path>> file =
                name -> Optional.ofNullable(properties.get(name)).map(value -> home.resolve(value.toString()));
        if (Stream.of("certificate", "key", "authorities").map(file).allMatch(Optional::isEmpty)) {
            return Optional.empty();
        }
        return Optional.of(new TlsFiles(
                file.apply("certificate").orElseThrow(TlsFiles::incomplete),
                file.apply("key").orElseThrow(TlsFiles::incomplete),
                file.apply("authorities")));
    }

    /** The files for a section that says {@code tls: true}, from its properties merged with this section's. */
    public static Optional<TlsFiles> ifAskedFor(Map<String, ?> properties) {
        return Boolean.parseBoolean(String.valueOf(properties.get("tls")))
                ? Optional.of(from(properties).orElseThrow(TlsFiles::incomplete))
                : Optional.empty();
    }

    private static IllegalArgumentException incomplete() {
        return new IllegalArgumentException("tls needs both a certificate and a key");
    }

    /** This server's own certificate, without the intermediate ones. */
    public Certificate own() {
        return certificates(certificate).get(0);
    }

    /** A context for a client that trusts this one certificate. */
    public static SSLContext trusting(Certificate certificate) throws GeneralSecurityException, IOException {
        SSLContext context = SSLContext.getInstance(PROTOCOL);
        context.init(null, trust(List.of(certificate)), null);
        return context;
    }

    /**
     * Reads the files. Only the authorities are trusted, and without them nobody is.
     *
     * @throws IllegalArgumentException naming the file that is unusable, and why
     */
    public SSLContext context() {
        try {
            List<Certificate> chain = certificates(certificate);
            KeyStore own = emptyStore();
            own.setKeyEntry(
                    "own", privateKey(chain.get(0).getPublicKey()), NO_PASSWORD, chain.toArray(Certificate[]::new));
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own, NO_PASSWORD);

            SSLContext context = SSLContext.getInstance(PROTOCOL);
            context.init(
                    keys.getKeyManagers(),
                    trust(authorities.map(TlsFiles::certificates).orElse(List.of())),
                    null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException(certificate + " cannot be used for TLS: " + e.getMessage(), e);
        }
    }

    private static TrustManager[] trust(List<Certificate> trusted) throws GeneralSecurityException, IOException {
        KeyStore anchors = emptyStore();
        for (Certificate authority : trusted) {
            anchors.setCertificateEntry("authority" + anchors.size(), authority);
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(anchors);
        return trust.getTrustManagers();
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    private static List<Certificate> certificates(Path file) {
        try {
            InputStream pem = new ByteArrayInputStream(text(file).getBytes(UTF_8));
            List<Certificate> all =
                    List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(pem));
            if (all.isEmpty()) {
                throw new GeneralSecurityException("the file is empty");
            }
            return all;
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(file + " holds no certificate in PEM: " + e.getMessage(), e);
        }
    }

    private PrivateKey privateKey(PublicKey certified) {
        Matcher pem = PKCS8.matcher(text(key));
        if (!pem.find()) {
            throw new IllegalArgumentException(
                    key + " holds no plain PKCS #8 key; `openssl pkcs8 -topk8 -nocrypt` converts other forms");
        }
        try {
            PrivateKey own = KeyFactory.getInstance(certified.getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
            Signature proof = Signature.getInstance(
                    switch (certified.getAlgorithm()) {
                        case "RSA" -> "SHA256withRSA";
                        case "EC" -> "SHA256withECDSA";
                        default -> certified.getAlgorithm();
                    });
            proof.initSign(own);
            byte[] signed = proof.sign();
            proof.initVerify(certified);
            if (!proof.verify(signed)) {
                throw new GeneralSecurityException("its signature does not fit");
            }
            return own;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IllegalArgumentException(key + " is not the key of " + certificate + ": " + e.getMessage(), e);
        }
    }

    private static String text(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8).replace("\uFEFF", "");
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    file + " cannot be read: " + e.getClass().getSimpleName(), e);
        }
    }
}
