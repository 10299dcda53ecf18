<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.callsign</groupId>
    <artifactId>callsign-bundles</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>org.callsign.conference</artifactId>

  <description>The conference event package: who is in a group call</description>

  <dependencies>
    <dependency>
      <groupId>org.callsign</groupId>
      <artifactId>org.callsign.events</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
