<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.callsign</groupId>
    <artifactId>callsign-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
    <relativePath>../cnf</relativePath>
  </parent>

  <artifactId>callsign-run</artifactId>
  <packaging>pom</packaging>

  <description>What assembles and runs the bundles</description>

  <modules>
    <module>launcher</module>
    <module>scenarios</module>
    <module>distribution</module>
    <module>itest</module>
  </modules>
</project>
