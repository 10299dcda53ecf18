<?xml version="1.0" encoding="UTF-8"?>
<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:p="urn:ietf:params:xml:ns:common-policy"
                    XUI-URI="sip:ann@example.org" user-profile-index="1">
  <Status>true</Status>
  <Common index="1">
    <MCPTTUserID><uri-entry>sip:ann@example.org</uri-entry></MCPTTUserID>
    <MissionCriticalOrganization>Feuerwehr Zürich &amp; Umland</MissionCriticalOrganization>
    <PrivateCall>
      <PrivateCallList><PrivateCallURI><uri-entry>sip:ben@example.org</uri-entry></PrivateCallURI></PrivateCallList>
    </PrivateCall>
    <MCPTT-group-call>
      <MaxSimultaneousCallsN6>3</MaxSimultaneousCallsN6>
      <EmergencyCall>
        <MCPTTGroupInitiation>
          <entry entry-info="DedicatedGroup"><uri-entry>sip:fire@example.org</uri-entry></entry>
        </MCPTTGroupInitiation>
      </EmergencyCall>
      <ImminentPerilCall>
        <MCPTTGroupInitiation><entry><uri-entry>sip:fire@example.org</uri-entry></entry></MCPTTGroupInitiation>
      </ImminentPerilCall>
      <EmergencyAlert>
        <entry entry-info="UseCurrentlySelectedGroup"><uri-entry>sip:fire@example.org</uri-entry></entry>
      </EmergencyAlert>
    </MCPTT-group-call>
  </Common>
  <OnNetwork index="1">
    <MaxAffiliationsN2>5</MaxAffiliationsN2>
    <ImplicitAffiliations><entry><uri-entry>sip:fire@example.org</uri-entry></entry></ImplicitAffiliations>
    <anyExt>
      <FunctionalAliasList>
        <entry>
          <uri-entry>sip:chief@example.org</uri-entry>
          <anyExt>
            <ListOfAllowedFAsToCall><entry><uri-entry>sip:chief@example.org</uri-entry></entry></ListOfAllowedFAsToCall>
          </anyExt>
        </entry>
      </FunctionalAliasList>
      <IncomingPrivateCallList>
        <PrivateCallURI><uri-entry>sip:cat@south.example.org</uri-entry></PrivateCallURI>
      </IncomingPrivateCallList>
    </anyExt>
  </OnNetwork>
  <p:ruleset>
    <p:rule id="officer">
      <p:actions>
        <allow-private-call>true</allow-private-call>
        <allow-regroup>false</allow-regroup>
        <allow-emergency-group-call>true</allow-emergency-group-call>
        <allow-imminent-peril-call>true</allow-imminent-peril-call>
        <allow-activate-emergency-alert>1</allow-activate-emergency-alert>
        <anyExt><allow-takeover-functional-alias-other-user>true</allow-takeover-functional-alias-other-user></anyExt>
      </p:actions>
    </p:rule>
  </p:ruleset>
</mcptt-user-profile>
