package dev.undercurrent.topology.internal.pacing;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.CommonClientConfigs;

/**
 * Hands each part of a stream thread that thread's one {@link StreamThreadState}, when the part is made. Streams makes the parts separately, and
 * all that joins them is a name: a client's id is the thread's name, followed by its role.
 */
public final class StreamThreads {
    private final Map<String, StreamThreadState> byName = new ConcurrentHashMap<>();

    /** For a processor that starts, or for the handler of a thread's failure. */
    public StreamThreadState current() {
        return named(Thread.currentThread().getName());
    }

    /** For the consumer or the producer that has these settings. */
    public StreamThreadState ofClient(Map<String, Object> config) {
        return named(String.valueOf(config.get(CommonClientConfigs.CLIENT_ID_CONFIG))
                .replaceFirst("-(consumer|producer)$", ""));
    }

    private StreamThreadState named(String thread) {
        return byName.computeIfAbsent(thread, any -> new StreamThreadState());
    }

    /** A thread is ending, and its name may go to a later one. */
    public void forget(StreamThreadState thread) {
        byName.values().remove(thread);
    }
}
