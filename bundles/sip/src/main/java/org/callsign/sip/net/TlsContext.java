package org.callsign.sip.net;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.callsign.site.Endpoint;
import org.callsign.site.TlsFiles;

/** TLS 1.3 with the site's certificate. Whoever connects may show one too: a peer must, and a client need not. */
public final class TlsContext {
    /** The kinds of subject alternative name in RFC 5280 4.2.1.6. */
    private static final int DNS_NAME = 2;

    private static final int IP_ADDRESS = 7;

    private final SSLContext context;
    private final boolean mutual;

    /** @throws IllegalArgumentException naming the file that is unusable */
    public TlsContext(TlsFiles files) {
        context = files.context();
        mutual = files.authorities().isPresent();
    }

    SSLEngine serverEngine() {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setEnabledProtocols(new String[] {TlsFiles.PROTOCOL});
        engine.setWantClientAuth(mutual);
        return engine;
    }

    SSLEngine clientEngine(Endpoint remote) {
        SSLEngine engine = context.createSSLEngine(remote.host(), remote.port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setProtocols(new String[] {TlsFiles.PROTOCOL});
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        engine.setSSLParameters(parameters);
        return engine;
    }

    /** Whether the far end has shown a trusted certificate for this host. Wildcards do not count (RFC 5922 7.2). */
    static boolean certifies(SSLSession session, String host, HostResolver hostResolver) {
        try {
            Collection<List<?>> names =
                    ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames();
            return names != null
                    && names.stream()
                            .anyMatch(name -> HostResolver.isAddress(host)
                                    ? name.get(0).equals(IP_ADDRESS)
                                            && hostResolver.has(
                                                    host, name.get(1).toString())
                                    : name.get(0).equals(DNS_NAME)
                                            && host.equalsIgnoreCase(name.get(1).toString()));
        } catch (SSLPeerUnverifiedException | CertificateParsingException none) {
            return false;
        }
    }
}
