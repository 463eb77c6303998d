package dev.undercurrent.engine.internal.order;

/** A partition of a topic. */
public record SourcePartition(String topic, int partition) {
    @Override
    public String toString() {
        return topic + "-" + partition;
    }
}
