<?xml version="1.0" encoding="UTF-8"?>
<group xmlns="urn:oma:xml:poc:list-service"
       xmlns:g="urn:3gpp:ns:mcpttGroupInfo:1.0"
       xmlns:p="urn:ietf:params:xml:ns:common-policy" xmlns:x="urn:oma:xml:xdm:extensions">
  <list-service uri="sip:fire@example.org">
    <display-name>Löschzug</display-name>
    <list>
      <entry uri="sip:ann@example.org">
        <g:user-priority>7</g:user-priority>
        <g:participant-type>dispatcher</g:participant-type>
        <g:on-network-required/>
      </entry>
      <entry uri="sip:ben@example.org"><g:on-network-recvonly/></entry>
    </list>
    <g:on-network-hang-timer>PT12.5S</g:on-network-hang-timer>
    <g:on-network-maximum-duration>P0Y0M1DT2H</g:on-network-maximum-duration>
    <g:protect-floor-control-signalling>false</g:protect-floor-control-signalling>
    <g:mcptt-on-network-audio-cut-in must-understand="true">1</g:mcptt-on-network-audio-cut-in>
    <g:preferred-voice-encodings><g:encoding name="AMR-WB"/></g:preferred-voice-encodings>
    <g:allow-imminent-peril-call>true</g:allow-imminent-peril-call>
    <g:colour name="red"/>
    <p:ruleset>
      <p:rule id="crew">
        <p:conditions><is-list-member/></p:conditions>
        <p:actions><join-handling>true</join-handling><allow-initiate-conference>false</allow-initiate-conference></p:actions>
      </p:rule>
      <p:rule id="watchers">
        <p:conditions>
          <p:identity><p:one id="sip:ann@example.org"/><p:one id="sip:cat@south.example.org"/></p:identity>
        </p:conditions>
        <p:actions><g:on-network-allow-conference-state>true</g:on-network-allow-conference-state></p:actions>
      </p:rule>
      <p:rule id="only-if-a-member">
        <p:conditions><is-list-member/><p:identity><p:one id="sip:cat@south.example.org"/></p:identity></p:conditions>
        <p:actions><join-handling>1</join-handling></p:actions>
      </p:rule>
      <p:rule id="not-understood">
        <p:conditions><g:at-night/></p:conditions>
        <p:actions><g:allow-MCPTT-emergency-call>true</g:allow-MCPTT-emergency-call></p:actions>
      </p:rule>
    </p:ruleset>
    <g:forbidden-deaffiliation-FAs>
      <g:entry><g:uri-entry>sip:chief@example.org</g:uri-entry></g:entry>
    </g:forbidden-deaffiliation-FAs>
    <x:supported-services>
      <x:service enabler="urn:urn-7:3gpp-service.ims.icsi.mcptt"><x:group-media><g:mcptt-speech/></x:group-media></x:service>
    </x:supported-services>
  </list-service>
</group>
