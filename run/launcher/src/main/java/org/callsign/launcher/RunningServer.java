package org.callsign.launcher;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.callsign.admin.TerminalOutline;
import org.callsign.site.SiteReader;
import org.callsign.site.TlsFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments and the HTTP client that are shared by the commands that query a running server. */
final class RunningServer {
    private static final int TIMEOUT_MILLIS = 150_000;

    @Parameters(
            index = "0",
            paramLabel = "HOME",
            converter = HomeArgument.class,
            description = "The folder of a server that is running.")
    private Path home;

    @Option(names = "--json", description = "Print the HTTP API's answer as it is.")
    private boolean json;

    /** Prints the answer to a GET or, with a body, to a POST. */
    JsonNode ask(String route, @Nullable Object body) throws IOException {
        Path urlFile = home.resolve("data/admin.url");
        Path tokenFile = home.resolve("data/admin.token");
        ObjectMapper mapper = new ObjectMapper();
        byte[] content = body == null ? null : mapper.writeValueAsBytes(body);
        try {
            URI url = URI.create(Files.readString(urlFile).strip()).resolve("api/v1/" + route);
            // The site is read only if it must be: it may be large, or broken.
            HttpURLConnection http = Files.exists(tokenFile)
                    ? send(url, Files.readString(tokenFile).strip(), content)
                    : null;
            if (http == null || http.getResponseCode() == HttpURLConnection.HTTP_UNAUTHORIZED) {
                http = send(url, tokenInSite(), content);
            }
            return print(http, mapper);
        } catch (ConnectException | NoSuchFileException e) {
            throw new IOException("no server is running on " + home, e);
        } catch (SSLHandshakeException e) {
            throw new IOException("what answers is not the server of " + home + ": " + e.getMessage(), e);
        }
    }

    private String tokenInSite() throws IOException {
        Object token = requireNonNull(SiteReader.configurations(home).get("org.callsign.admin"))
                .get("token");
        if (token == null) {
            throw new IOException("the server's token is neither in data/admin.token nor in site.yaml; restart it");
        }
        return token.toString();
    }

    private HttpURLConnection send(URI url, String token, byte @Nullable [] content) throws IOException {
        HttpURLConnection http = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
        if (http instanceof HttpsURLConnection https) {
            pin(https);
        }
        http.setConnectTimeout(TIMEOUT_MILLIS);
        http.setReadTimeout(TIMEOUT_MILLIS);
        http.setInstanceFollowRedirects(false);
        http.setRequestProperty("Authorization", "Bearer " + token);
        if (content != null) {
            // Sent again, a rollback would undo itself.
            System.setProperty("sun.net.http.retryPost", "false");
            http.setDoOutput(true);
            http.setRequestProperty("Content-Type", "application/json");
            http.getOutputStream().write(content);
        }
        return http;
    }

    /** The certificate seldom names loopback, so trust exactly the one that the server wrote to its home. */
    private void pin(HttpsURLConnection https) throws IOException {
        Path file = home.resolve("data/admin.crt");
        try (InputStream in = Files.newInputStream(file)) {
            Certificate own = CertificateFactory.getInstance("X.509").generateCertificate(in);
            https.setSSLSocketFactory(TlsFiles.trusting(own).getSocketFactory());
            https.setHostnameVerifier((host, session) -> {
                try {
                    return session.getPeerCertificates()[0].equals(own);
                } catch (SSLPeerUnverifiedException none) {
                    return false;
                }
            });
        } catch (GeneralSecurityException e) {
            throw new IOException(file + " holds no certificate; restart the server", e);
        }
    }

    private JsonNode print(HttpURLConnection http, ObjectMapper mapper) throws IOException {
        if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
            String status = "the server answered " + http.getResponseCode();
            InputStream refusal = http.getErrorStream();
            throw new IOException(
                    refusal == null
                            ? status
                            : TerminalOutline.printable(
                                    mapper.readTree(refusal).path("error").asText(status)));
        }
        JsonNode answer = mapper.readTree(http.getInputStream());
        System.out.println(json ? answer.toPrettyString() : TerminalOutline.of(answer));
        return answer;
    }
}
