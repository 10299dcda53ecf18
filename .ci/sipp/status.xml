<?xml version="1.0" encoding="UTF-8"?>
<!-- An affiliation or an activation, followed until a NOTIFY confirms it (TS 24.379 9.2.1, 9A.2.1).
     Keys: extension, for the info of the SUBSCRIBE; entry and p_id, for the PIDF. -->
<scenario name="status">
  <send retrans="500"><![CDATA[
    SUBSCRIBE sip:participating@example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[user]@example.org>;tag=[pid]status
    To: <sip:participating@example.org>
    Call-ID: status///[call_id]
    CSeq: 1 SUBSCRIBE
    P-Asserted-Identity: <sip:[user]@example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Contact: <sip:[user]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Event: presence
    Expires: 4294967295
    Accept: application/pidf+xml
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[user]@example.org</mcpttURI></mcptt-request-uri>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:00000000-0000-4000-8000-0000000[local_port]</mcpttString></mcptt-client-id>[extension]
    </mcptt-Params></mcpttinfo>
  ]]></send>
  <recv response="200" rrs="true">
    <action>
      <ereg search_in="hdr" start_line="true" header="Expires:" regexp="4294967295" check_it="true" assign_to="seen"/>
      <ereg search_in="hdr" start_line="true" header="To:" regexp="&lt;.*" check_it="true" assign_to="notifier"/>
    </action>
  </recv>
  <recv request="NOTIFY">
    <action>
      <ereg search_in="hdr" start_line="true" header="Subscription-State:" regexp="active" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    PUBLISH sip:participating@example.org SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[user]@example.org>;tag=[pid]change
    To: <sip:participating@example.org>
    Call-ID: change///[call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <sip:[user]@example.org>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Event: presence
    Expires: 4294967295
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[user]@example.org</mcpttURI></mcptt-request-uri>
    </mcptt-Params></mcpttinfo>
    --part
    Content-Type: application/pidf+xml

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:g="urn:3gpp:ns:mcpttPresInfo:1.0"
     xmlns:fa="urn:3gpp:ns:mcpttPresInfoFA:1.0" entity="sip:[user]@example.org">
    <tuple id="urn:uuid:00000000-0000-4000-8000-0000000[local_port]"><status>[entry]</status></tuple>
    [p_id]
    </presence>
    --part--
  ]]></send>
  <recv response="200">
    <action>
      <ereg search_in="hdr" start_line="true" header="Expires:" regexp="4294967295" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <label id="notified"/>
  <recv request="NOTIFY">
    <action>
      <ereg search_in="body" regexp="status=.(affiliated|activated)" assign_to="confirmed"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <nop test="confirmed" next="done"/>
  <nop next="notified"/>
  <label id="done"/>
  <send retrans="500"><![CDATA[
    SUBSCRIBE [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:[user]@example.org>;tag=[pid]status
    To: [$notifier]
    Call-ID: status///[call_id]
    CSeq: 2 SUBSCRIBE
    Contact: <sip:[user]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Event: presence
    Expires: 0
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
  <recv request="NOTIFY">
    <action>
      <ereg search_in="hdr" start_line="true" header="Subscription-State:" regexp="terminated" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <Reference variables="seen"/>
</scenario>
