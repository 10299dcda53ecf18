<?xml version="1.0" encoding="UTF-8"?>
<!-- A callee who loses a first-to-answer call (TS 24.379 11.1.1.4.2). -->
<scenario name="ring">
  <recv request="INVITE">
    <action>
      <ereg search_in="hdr" start_line="true" header="Contact:" regexp="gr=.*isfocus" check_it="true" assign_to="seen"/>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 97" check_it="true" assign_to="seen"/>
      <ereg search_in="body" regexp="mcptt-calling-user-id" check_it="true" assign_to="seen"/>
      <ereg search_in="hdr" start_line="true" header="Priv-Answer-Mode:" regexp="Manual" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 180 Ringing
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:[user]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
    Content-Length: 0
  ]]></send>
  <recv request="CANCEL"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    SIP/2.0 487 Request Terminated
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]
    [last_Call-ID:]
    CSeq: [last_cseq_number] INVITE
    Content-Length: 0
  ]]></send>
  <recv request="ACK"/>
  <Reference variables="seen"/>
</scenario>
