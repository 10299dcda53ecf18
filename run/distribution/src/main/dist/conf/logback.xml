<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <charset>UTF-8</charset>
      <!-- One line an event: line breaks and other control characters, in users' text or in a stack trace, become " | ". -->
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0} %replace(%replace(%msg%n%ex{8}){'\s+\z', ''}){'[\p{Cc}\p{Zl}\p{Zp}]+', ' | '}%nopex%n</pattern>
    </encoder>
  </appender>

  <!-- JAVA_OPTS=-Dcallsign.log=debug says more. -->
  <logger name="org.callsign" level="${callsign.log:-info}"/>
  <!-- Callsign reports a component that fails in its own words. -Dcallsign.log=debug adds those of Declarative Services. -->
  <logger name="org.apache.felix.scr" level="${callsign.log:-off}"/>

  <root level="info">
    <appender-ref ref="console"/>
  </root>
</configuration>
