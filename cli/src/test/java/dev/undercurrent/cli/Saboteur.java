package dev.undercurrent.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.kafka.clients.producer.Partitioner;
import org.apache.kafka.common.KafkaException;

/**
 * Makes a service fail from within when a file appears in the folder that its {@link #FOLDER} setting names. It is a plug-in of
 * Kafka's, a producer's partitioner, so the service has no code for it.
 */
public final class Saboteur implements Partitioner {
    static final String FOLDER = "saboteur.folder";

    /** Each of these two files acts once: a record throws, or takes longer than a transaction may. */
    static final String THROW = "throw";

    static final String STALL = "stall";

    /** While this file exists no producer can be made, so Streams cannot replace a thread. */
    static final String NO_CLIENTS = "no-clients";

    private Path folder;
    private long lastCall;

    /** The entries for a configuration's kafka section. */
    static String settings(Path folder) {
        return "producer.partitioner.class: %s, producer.%s: '%s'".formatted(Saboteur.class.getName(), FOLDER, folder);
    }

    @Override
    public void configure(Map<String, ?> settings) {
        folder = Path.of(settings.get(FOLDER).toString());
        if (Files.exists(folder.resolve(NO_CLIENTS))) {
            throw new KafkaException("no client can be made");
        }
    }

    @Override
    public int partition(
            String topic,
            Object key,
            byte[] keyBytes,
            Object value,
            byte[] valueBytes,
            org.apache.kafka.common.Cluster cluster) {
        if (folder.resolve(THROW).toFile().delete()) {
            throw new IllegalStateException("sabotage");
        }
        // A record that follows another this closely is in a transaction that has begun.
        if (System.nanoTime() - lastCall < 2_000_000
                && folder.resolve(STALL).toFile().delete()) {
            Child.sleep(13_000);
        }
        lastCall = System.nanoTime();
        return Math.floorMod(Arrays.hashCode(keyBytes), cluster.partitionCountForTopic(topic));
    }

    @Override
    public void close() {}
}
