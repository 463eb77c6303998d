package dev.undercurrent.serdes.internal.saved;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A piece of one saved item on its way into a pipeline, small enough for a record of Kafka.
 *
 * @param item the item's kind and name
 * @param rewinds whether the item may replace state that has got further
 * @param checksum the CRC-32C of the whole item, by which pieces of two imports are told apart
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
public record ImportPart(String item, boolean rewinds, int index, int count, int checksum, byte[] bytes) {
    /** A quarter of Kafka's default limit on a record. */
    private static final int PART_BYTES = 256 << 10;

    public static List<ImportPart> split(Saved.State item, boolean rewinds) {
        byte[] whole = item.toBytes();
        int count = (whole.length + PART_BYTES - 1) / PART_BYTES;
        int checksum = StoredFormat.checksum(whole, 0);
        return IntStream.range(0, count)
                .mapToObj(index -> new ImportPart(
                        item.kind() + item.name(),
                        rewinds,
                        index,
                        count,
                        checksum,
                        Arrays.copyOfRange(
                                whole, index * PART_BYTES, Math.min(whole.length, (index + 1) * PART_BYTES))))
                .toList();
    }

    /** The item, if the first of some pieces and those that follow it make a whole one. It throws an {@link IllegalArgumentException} if that is no item. */
    public static Optional<Saved.State> join(List<ImportPart> parts) {
        if (parts.isEmpty() || parts.size() < parts.get(0).count) {
            return Optional.empty();
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        parts.stream().limit(parts.get(0).count).forEach(part -> whole.writeBytes(part.bytes));
        byte[] bytes = whole.toByteArray();
        return StoredFormat.checksum(bytes, 0) == parts.get(0).checksum
                        && Saved.fromBytes(bytes) instanceof Saved.State state
                ? Optional.of(state)
                : Optional.empty();
    }

    /** The name that its pieces are stored under, which starts with their task's key. Its kind puts ticks in transit after the rest. */
    public String storedName(String key) {
        return prefixOf(key) + item;
    }

    /** What the stored names of one key start with. */
    public static String prefixOf(String key) {
        return key + '\0';
    }

    /** The key within a stored name. */
    public static String keyIn(String storedName) {
        return storedName.substring(0, Math.max(0, storedName.indexOf('\0')));
    }

    /** Its bytes, both in a record and in the store. */
    public byte[] toBytes() {
        return StoredFormat.seal(out -> {
            out.text(item);
            out.flag(rewinds);
            out.int32(index);
            out.int32(count);
            out.int32(checksum);
            out.raw(bytes);
        });
    }

    /** Throws a {@link DamagedStateException} or an {@link IllegalArgumentException} if the bytes are no piece. */
    public static ImportPart fromBytes(byte @Nullable [] value) {
        StateReader in = new StateReader(StoredFormat.open(value));
        ImportPart part = new ImportPart(in.text(), in.flag(), in.int32(), in.int32(), in.int32(), in.rest());
        if (part.index < 0 || part.index >= part.count || part.count > StateFile.MAX_ITEM_BYTES / PART_BYTES + 1) {
            throw new IllegalArgumentException("its number is impossible");
        }
        return part;
    }
}
