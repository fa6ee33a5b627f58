<?xml version="1.0" encoding="UTF-8"?>
<!--
  An ordinary test suite, with Linwatch failing the build on a violation. Package Linwatch, then:

    mvn test                 passes
    mvn test -Dfaulty=true   fails, although the test itself still passes
-->
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>tickets</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <linwatch.jar>${project.basedir}/../../agent/target/linwatch.jar</linwatch.jar>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <argLine>"-javaagent:${linwatch.jar}=watch=example.Tickets:counter,fail-on-violation,overload=wait,port=off,reports=target/linwatch"</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
