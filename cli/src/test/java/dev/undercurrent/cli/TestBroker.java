package dev.undercurrent.cli;

import dev.undercurrent.service.internal.process.Ports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** The broker that integration tests run against: Testcontainers' where there is Docker, and else the embedded one. */
interface TestBroker extends AutoCloseable {
    String address();

    /** Kills the broker and starts it again on its data. */
    void restart();

    void pause();

    void resume();

    @Override
    void close();

    static TestBroker start(Path folder) {
        boolean mayHaveDocker = System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
        return mayHaveDocker
                        && !Boolean.getBoolean("tests.embedded")
                        && DockerClientFactory.instance().isDockerAvailable()
                ? new InDocker()
                : new Embedded(folder);
    }

    final class Embedded implements TestBroker {
        private final Path folder;
        private final int port = TestPorts.next();
        private Child child;

        Embedded(Path folder) {
            this.folder = folder;
            launch();
        }

        private void launch() {
            child = new Child(
                            folder,
                            Child.quickStart("-Xmx1g"),
                            "broker",
                            "--port",
                            port,
                            "--data-dir",
                            folder.resolve("broker"))
                    .awaitOutput("is running");
        }

        @Override
        public String address() {
            return Ports.LOOPBACK + ":" + port;
        }

        @Override
        public void restart() {
            child.close();
            launch();
        }

        @Override
        public void pause() {
            child.signal("STOP");
        }

        @Override
        public void resume() {
            child.signal("CONT");
        }

        @Override
        public void close() {
            child.close();
        }
    }

    final class InDocker implements TestBroker {
        private final KafkaContainer container = new KafkaContainer("apache/kafka:4.4.0");

        InDocker() {
            // A fixed port, as Docker would otherwise map another after a restart.
            container.setPortBindings(List.of(Ports.LOOPBACK + ":" + TestPorts.next() + ":9092"));
            container.start();
        }

        @Override
        public String address() {
            return container.getBootstrapServers();
        }

        @Override
        public void restart() {
            container
                    .getDockerClient()
                    .killContainerCmd(container.getContainerId())
                    .exec();
            container
                    .getDockerClient()
                    .restartContainerCmd(container.getContainerId())
                    .exec();
        }

        @Override
        public void pause() {
            container
                    .getDockerClient()
                    .pauseContainerCmd(container.getContainerId())
                    .exec();
        }

        @Override
        public void resume() {
            container
                    .getDockerClient()
                    .unpauseContainerCmd(container.getContainerId())
                    .exec();
        }

        @Override
        public void close() {
            container.stop();
        }
    }
}
