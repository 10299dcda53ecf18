<?xml version="1.0" encoding="UTF-8"?>
<service-configuration-info xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0">
  <service-configuration-params domain="example.org">
    <on-network>
      <transmit-time><time-limit>PT45S</time-limit></transmit-time>
      <fc-timers-counters><T55-connect>PT2S</T55-connect><C7-floor-idle>2</C7-floor-idle></fc-timers-counters>
      <signalling-protection>
        <confidentiality-protection>false</confidentiality-protection>
        <integrity-protection>0</integrity-protection>
      </signalling-protection>
      <emergency-resource-priority>
        <resource-priority-namespace>mcpttq</resource-priority-namespace>
        <resource-priority-priority>14</resource-priority-priority>
      </emergency-resource-priority>
      <anyExt>
        <max-simultaneous-authorizations>2</max-simultaneous-authorizations>
        <functional-alias-list>
          <functional-alias-entry>
            <functional-alias>sip:chief@example.org</functional-alias>
            <max-simultaneous-activations>2</max-simultaneous-activations>
            <allow-takeover>true</allow-takeover>
            <mcptt-user-list><entry><uri-entry>sip:ann@example.org</uri-entry></entry></mcptt-user-list>
            <anyExt><functional-alias-priority>4</functional-alias-priority></anyExt>
          </functional-alias-entry>
        </functional-alias-list>
      </anyExt>
    </on-network>
  </service-configuration-params>
</service-configuration-info>
