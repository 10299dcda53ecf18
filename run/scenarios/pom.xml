<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.callsign</groupId>
    <artifactId>callsign-run</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>callsign-scenarios</artifactId>

  <description>Whole servers on a virtual clock, a simulated network and a simulated disk</description>

  <dependencies>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.affiliation</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.alias</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.call</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.http</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.media</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.conference</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.policy</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.registration</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.callsign</groupId><artifactId>org.callsign.store</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component.annotations</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
