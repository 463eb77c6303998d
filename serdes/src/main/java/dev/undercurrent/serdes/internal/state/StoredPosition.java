package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.internal.io.state.StateReader;

/**
 * How far the state has read one partition: a copy of the group's committed offset, which Kafka forgets after some days without members.
 *
 * @param topicId tells the topic from a later one of the same name
 * @param offset of the next record to read
 */
public record StoredPosition(String topic, int partition, String topicId, long offset) {
    public byte[] key() {
        return StoredFormat.key(StoredFormat.Kind.POSITION, partition, topic);
    }

    public byte[] value() {
        return StoredFormat.seal(out -> {
            out.text(topicId);
            out.int64(offset);
        });
    }

    public static StoredPosition read(byte[] key, byte[] value) {
        StateReader in = new StateReader(StoredFormat.open(value));
        return new StoredPosition(StoredFormat.name(key), StoredFormat.number(key), in.text(), in.int64());
    }
}
