package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.LoginCheck;
import dev.undercurrent.service.internal.cluster.SettingsCheck;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Ports;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command finds the broker. */
final class KafkaOptions {
    static final int DEFAULT_PORT = 9092;

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "The brokers, in place of the configuration's kafka.bootstrap.servers.")
    @Nullable
    String servers;

    @Mixin
    Verbosity verbosity;

    /** The configuration's Kafka settings, with the brokers if any are named. */
    Map<String, String> resolve(Configuration configuration, Terminal terminal) {
        configuration.entries().loadJars();
        LoginCheck.allowTokenEndpoints(configuration.kafka().resolve(servers));
        SettingsCheck.cautions(configuration.kafka()).forEach(terminal::say);
        return configuration.kafka().resolve(servers);
    }

    /** A cluster that answers: the named one, or else an embedded broker on its default port. */
    Cluster connect(Configuration configuration, Terminal terminal) {
        Map<String, String> settings = resolve(configuration, terminal);
        settings.putIfAbsent(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, Ports.LOOPBACK + ":" + DEFAULT_PORT);
        Cluster cluster = new Cluster(settings);
        try {
            if (cluster.probe().or(cluster::probe).or(cluster::probe).isEmpty()) {
                throw new Failure("No Kafka broker answers at " + cluster.servers() + ". Start one with `"
                        + Terminal.command() + " run` or `broker`, or name another with --bootstrap-servers");
            }
            return cluster;
        } catch (RuntimeException e) {
            cluster.close();
            throw e;
        }
    }
}
