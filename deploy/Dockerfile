# From the root of a checkout or of the archive: docker build -f deploy/Dockerfile -t undercurrent:0.1.0 .
FROM maven:3-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mkdir /opt/undercurrent \
 && if [ -f pom.xml ]; then \
      mvn --batch-mode --quiet -Dmaven.test.skip=true --projects cli --also-make package \
      && tar -xzf cli/target/undercurrent-*.tar.gz --strip-components=1 -C /opt/undercurrent; \
    else \
      cp -R bin lib undercurrent-cli.jar jvm.options LICENSE THIRD-PARTY.txt notices /opt/undercurrent; \
    fi

FROM eclipse-temurin:17-jre
COPY --from=build /opt/undercurrent /opt/undercurrent
RUN useradd --uid 10001 --no-create-home undercurrent && install -d -o undercurrent /data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
# The rest of the container's memory is for RocksDB (limits.storeMemory) and the JVM itself.
ENV PATH="/opt/undercurrent/bin:$PATH" JAVA_OPTS="-XX:MaxRAMPercentage=60"
ENTRYPOINT ["undercurrent"]
CMD ["run", "--config", "/etc/undercurrent/pipeline.yaml", "--data-dir", "/data", "--http-host", "0.0.0.0"]
