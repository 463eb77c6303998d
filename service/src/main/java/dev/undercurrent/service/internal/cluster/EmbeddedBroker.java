package dev.undercurrent.service.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.DataDirectory;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Ports;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node KRaft broker in this process, on loopback, whose data survives a restart. */
public final class EmbeddedBroker implements Closeable {
    private static final int NODE = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private final DataDirectory directory;
    private final int port;
    private final KafkaRaftServer server;

    /**
     * Starts the broker and waits until it serves.
     *
     * @param option the flag that sets the port, for the message when it is taken
     * @param settings broker settings in place of the defaults
     */
    public EmbeddedBroker(Path dataDirectory, int wantedPort, String option, Map<String, String> settings)
            throws IOException {
        InetSocketAddress address = Ports.address(Ports.LOOPBACK, wantedPort, option);
        port = Ports.free(address).orElseThrow(() -> Ports.inUse(address, option));
        directory = new DataDirectory(dataDirectory, "broker");
        Path logs = directory.root().resolve("broker");
        if (logs.toString().contains(",")) {
            throw new InputException("Kafka cannot keep its data in " + logs
                    + ", as the path has a comma: choose another with --data-dir");
        }
        try {
            KafkaConfig config = new KafkaConfig(config(logs, settings), false);
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(config.nodeId())
                    .setClusterId(directory.remember(
                            "cluster-id", () -> Uuid.randomUuid().toString()))
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    .setControllerListenerName(CONTROLLER)
                    .setMetadataLogDirectory(logs.toString())
                    .addDirectory(logs.toString())
                    .setIgnoreFormatted(true)
                    .run();
            server = new KafkaRaftServer(config, Time.SYSTEM);
            server.startup();
        } catch (Exception e) {
            directory.close();
            throw new Failure("The embedded broker did not start: " + Failure.rootMessage(e));
        }
    }

    private Properties config(Path logs, Map<String, String> settings) {
        String controller = Ports.LOOPBACK + ":" + Ports.anyFree();
        Properties config = new Properties();
        config.put("process.roles", "broker,controller");
        config.put("node.id", String.valueOf(NODE));
        config.put("log.dirs", logs.toString());
        config.put("listeners", "CLIENTS://" + address() + "," + CONTROLLER + "://" + controller);
        config.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
        config.put("inter.broker.listener.name", "CLIENTS");
        config.put("controller.listener.names", CONTROLLER);
        config.put("controller.quorum.voters", NODE + "@" + controller);
        for (String single : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.min.isr",
                "transaction.state.log.num.partitions",
                "share.coordinator.state.topic.replication.factor",
                "share.coordinator.state.topic.min.isr")) {
            config.put(single, "1");
        }
        config.put("num.partitions", "4");
        config.put("group.initial.rebalance.delay.ms", "0");
        config.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
        // After a kill, the controller refuses the new broker until the old one's session ends.
        config.put("broker.heartbeat.interval.ms", "500");
        config.put("broker.session.timeout.ms", "3000");
        config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "2000");
        config.putAll(settings);
        return config;
    }

    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    @Override
    public void close() throws IOException {
        server.shutdown();
        server.awaitShutdown();
        directory.close();
    }
}
