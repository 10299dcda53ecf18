<?xml version="1.0" encoding="UTF-8"?>
<!-- A direct REGISTER from an address that is not trusted (RFC 3261 22.4). -->
<scenario name="digest">
  <!-- Sent once: a repeat would get a second challenge, which SIPp takes for the answer to the next request. -->
  <send><![CDATA[
    REGISTER sip:example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[user]@example.org>;tag=[pid]
    To: <sip:[user]@example.org>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[user]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 600
    Content-Length: 0
  ]]></send>
  <recv response="401" auth="true"/>
  <send retrans="500"><![CDATA[
    REGISTER sip:example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[user]@example.org>;tag=[pid]
    To: <sip:[user]@example.org>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:[user]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Expires: 600
    [authentication]
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
