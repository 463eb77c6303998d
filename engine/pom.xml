<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.undercurrent</groupId>
    <artifactId>undercurrent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>undercurrent-engine</artifactId>
  <name>Undercurrent engine</name>
  <description>Everything between a record and its results, with no Kafka.</description>

  <properties>
    <!-- Every package is internal, and a Javadoc jar must not be empty. -->
    <javadoc.excluded/>
    <!-- It has no public API to hold against the last release. -->
    <japicmp.skip>true</japicmp.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.undercurrent</groupId>
      <artifactId>undercurrent-serdes</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>caffeine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
