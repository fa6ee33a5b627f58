<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>linwatch</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>

  <files>
    <file>
      <source>${project.build.directory}/java-8/io/linwatch/agent/Linwatch.class</source>
      <outputDirectory>io/linwatch/agent</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>src/assembly/THIRD-PARTY.txt</source>
      <outputDirectory>META-INF/licenses</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
  </files>

  <fileSets>
    <!-- All that the application can see: the entry classes and their loader. -->
    <fileSet>
      <directory>${project.build.outputDirectory}</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>io/linwatch/agent/PrivateLoader*.class</include>
        <include>io/linwatch/agent/SettingsRedirect.class</include>
        <include>io/linwatch/agent/Agent.class</include>
        <include>io/linwatch/agent/HostMeters.class</include>
      </includes>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/licenses</directory>
      <outputDirectory>META-INF/licenses</outputDirectory>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
  </fileSets>

  <dependencySets>
    <!-- The rest of the agent and every library, for the private loader. -->
    <dependencySet>
      <outputDirectory>META-INF/linwatch</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <useProjectAttachments>true</useProjectAttachments>
      <unpack>true</unpack>
      <unpackOptions>
        <excludes>
          <exclude>io/linwatch/agent/*.class</exclude>
          <exclude>module-info.class</exclude>
          <exclude>jdk/**</exclude>
          <exclude>META-INF/*</exclude>
          <exclude>META-INF/licenses/**</exclude>
          <exclude>META-INF/native-image/**</exclude>
          <exclude>META-INF/versions/**</exclude>
          <exclude>win32-*/**</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
    <!-- Each library's own notices, in a folder of its own. -->
    <dependencySet>
      <outputDirectory>META-INF/licenses/${artifact.artifactId}</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>META-INF/*LICENSE*</include>
          <include>META-INF/*NOTICE*</include>
          <include>META-INF/licenses/**</include>
          <include>*LICENSE*</include>
          <include>*NOTICE*</include>
        </includes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
