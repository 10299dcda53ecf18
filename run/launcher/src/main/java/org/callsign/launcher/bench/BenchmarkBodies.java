package org.callsign.launcher.bench;

import java.util.List;

/** What a client writes (TS 24.379 annex F and clauses 9.3 and 9A.3). */
final class BenchmarkBodies {
    static final String ICSI_TAG = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
    static final String TAGS = ";+g.3gpp.mcptt;" + ICSI_TAG;
    static final String SERVICE = "P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt\r\n";
    static final String ACCEPT_CONTACT = "Accept-Contact: *;+g.3gpp.mcptt;require;explicit\r\nAccept-Contact: *;"
            + ICSI_TAG + ";require;explicit\r\n";
    static final String FOR_EVER = "Expires: 4294967295\r\n";
    static final String MULTIPART = "Content-Type: multipart/mixed;boundary=part\r\n";
    static final String SDP = "Content-Type: application/sdp\r\n";
    static final String INFO = "Content-Type: application/vnd.3gpp.mcptt-info+xml\r\n";
    static final String SUBSCRIPTION = "Event: presence\r\nAccept: application/pidf+xml\r\n" + FOR_EVER + INFO;
    static final String PIDF = "Content-Type: application/pidf+xml\r\n";

    private static final String XML = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

    private BenchmarkBodies() {}

    /** Each part's Content-Type line, then its content. */
    static String multipart(String... typesAndContents) {
        StringBuilder text = new StringBuilder(1500);
        for (int i = 0; i < typesAndContents.length; i += 2) {
            text.append("--part\r\n")
                    .append(typesAndContents[i])
                    .append("\r\n")
                    .append(typesAndContents[i + 1])
                    .append("\r\n");
        }
        return text.append("--part--\r\n").toString();
    }

    static String info(String parameters) {
        return XML + "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + parameters
                + "</mcptt-Params></mcpttinfo>";
    }

    static String target(String uri) {
        return "<mcptt-request-uri type=\"Normal\"><mcpttURI>" + uri + "</mcpttURI></mcptt-request-uri>";
    }

    static String clientId(int user) {
        return "<mcptt-client-id type=\"Normal\"><mcpttString>" + client(user) + "</mcpttString></mcptt-client-id>";
    }

    static String client(int user) {
        return "urn:uuid:00000000-0000-4000-8000-" + (100_000_000_000L + user);
    }

    static String affiliations(int user, List<String> groups, String pId) {
        StringBuilder entries = new StringBuilder();
        groups.forEach(
                group -> entries.append("<m:affiliation group=\"").append(group).append("\"/>"));
        return presence(user, "mcpttPresInfo", entries.toString(), "<m:p-id>" + pId + "</m:p-id>");
    }

    static String alias(int user, String alias) {
        return presence(user, "mcpttPresInfoFA", "<m:functionalAlias functionalAliasID=\"" + alias + "\"/>", "");
    }

    private static String presence(int user, String extension, String status, String after) {
        return XML + "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:m=\"urn:3gpp:ns:" + extension
                + ":1.0\" entity=\"" + BenchmarkSite.user(user) + "\"><tuple id=\"" + client(user) + "\"><status>"
                + status
                + "</status></tuple>" + after + "</presence>";
    }

    static String settings(int user) {
        return multipart(
                INFO,
                info(target(BenchmarkSite.user(user)) + clientId(user)),
                "Content-Type: application/poc-settings+xml\r\n",
                XML + "<poc-settings xmlns=\"urn:oma:params:xml:ns:poc:poc-settings\"><entity id=\"" + client(user)
                        + "\"><am-settings><answer-mode>manual</answer-mode></am-settings></entity></poc-settings>");
    }

    static String callToAlias(String sdp, String alias, boolean emergency) {
        String urgency = "<emergency-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></emergency-ind>"
                + "<alert-ind type=\"Normal\"><mcpttBoolean>false</mcpttBoolean></alert-ind>";
        return multipart(
                SDP,
                sdp,
                INFO,
                info("<session-type>first-to-answer</session-type>" + (emergency ? urgency : "")
                        + "<anyExt><call-to-functional-alias-ind>true</call-to-functional-alias-ind></anyExt>"),
                "Content-Type: application/resource-lists+xml\r\n",
                XML + "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list><entry uri=\"" + alias
                        + "\"/></list></resource-lists>");
    }

    static String groupCall(String sdp, int caller, String group) {
        return multipart(
                SDP, sdp, INFO, info("<session-type>prearranged</session-type>" + target(group) + clientId(caller)));
    }

    static String sdp(int speechPort, int floorPort) {
        return "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio " + speechPort
                + " RTP/AVP 97\r\ni=speech\r\na=rtpmap:97 AMR-WB/16000\r\nm=application " + floorPort
                + " udp MCPTT\r\n";
    }
}
