<?xml version="1.0" encoding="UTF-8"?>
<!--
  The jars of bundle/, less those that Karaf has: logging, Configuration Admin and org.osgi.util.
  Paths start at Karaf's own folder, where "callsign" is a link to the unpacked archive. See docs/operating.md.
  The schema is 1.2.1 because with a later one Karaf wants each service declared in a manifest, and some are registered
  by code, such as Store when its node takes the lease.
-->
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="callsign">
  <feature name="callsign" version="1.0.0" description="The Callsign MCPTT server">
    <bundle>file:callsign/bundle/angus-activation.jar</bundle>
    <bundle>file:callsign/bundle/jackson-annotations.jar</bundle>
    <bundle>file:callsign/bundle/jackson-core.jar</bundle>
    <bundle>file:callsign/bundle/jackson-databind.jar</bundle>
    <bundle>file:callsign/bundle/jackson-datatype-jdk8.jar</bundle>
    <bundle>file:callsign/bundle/jakarta.activation-api.jar</bundle>
    <bundle>file:callsign/bundle/jakarta.xml.bind-api.jar</bundle>
    <bundle>file:callsign/bundle/jaxb-core.jar</bundle>
    <bundle>file:callsign/bundle/jaxb-impl.jar</bundle>
    <bundle>file:callsign/bundle/netty-buffer.jar</bundle>
    <bundle>file:callsign/bundle/netty-codec-base.jar</bundle>
    <bundle>file:callsign/bundle/netty-common.jar</bundle>
    <bundle>file:callsign/bundle/netty-handler.jar</bundle>
    <bundle>file:callsign/bundle/netty-resolver.jar</bundle>
    <bundle>file:callsign/bundle/netty-transport-native-unix-common.jar</bundle>
    <bundle>file:callsign/bundle/netty-transport.jar</bundle>
    <bundle>file:callsign/bundle/nimbus-jose-jwt.jar</bundle>
    <bundle>file:callsign/bundle/org.apache.felix.scr.jar</bundle>
    <bundle>file:callsign/bundle/org.osgi.service.component.jar</bundle>
    <bundle>file:callsign/bundle/postgresql.jar</bundle>
    <bundle>file:callsign/bundle/snakeyaml-engine.jar</bundle>
    <bundle>file:callsign/bundle/sqlite-jdbc.jar</bundle>
    <bundle>file:callsign/bundle/stax2-api.jar</bundle>
    <bundle>file:callsign/bundle/woodstox-core.jar</bundle>

    <bundle>file:callsign/bundle/org.callsign.admin.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.affiliation.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.alias.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.api.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.call.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.codec.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.conference.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.console.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.events.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.http.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.kernel.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.media.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.policy.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.ports.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.registration.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.sip.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.site.jar</bundle>
    <bundle>file:callsign/bundle/org.callsign.store.jar</bundle>
  </feature>
</features>
