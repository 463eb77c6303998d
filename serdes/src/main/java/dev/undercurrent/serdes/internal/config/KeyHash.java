package dev.undercurrent.serdes.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/** The ways in which the usual producers choose a key's partition. */
public enum KeyHash {
    /** Java's producer, and so Kafka Streams and Kafka Connect. */
    MURMUR2,

    /** librdkafka, and so kcat and Confluent's clients for Python, Go and .NET. */
    CRC32,

    /** Sarama, and so Telegraf. */
    FNV1A;

    private static final int MURMUR_SEED = 0x9747B28C;
    private static final int MURMUR_MULTIPLIER = 0x5BD1E995;
    private static final int FNV_OFFSET_BASIS = 0x811C9DC5;
    private static final int FNV_PRIME = 0x01000193;

    /** Its name on the command line and in messages. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public int partition(String key, int partitions) {
        byte[] bytes = key.getBytes(UTF_8);
        return switch (this) {
            case MURMUR2 -> (murmur2(bytes) & Integer.MAX_VALUE) % partitions;
            case CRC32 -> (int) (crc32(bytes) % partitions);
            // Sarama takes the remainder of the signed hash, and then drops the sign.
            case FNV1A -> Math.abs(fnv1a(bytes) % partitions);
        };
    }

    /** Austin Appleby's MurmurHash2, with Kafka's seed. Kafka's own method is no part of its public API. */
    private static int murmur2(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int hash = MURMUR_SEED ^ bytes.length;
        while (in.remaining() >= Integer.BYTES) {
            int word = in.getInt() * MURMUR_MULTIPLIER;
            hash = (hash * MURMUR_MULTIPLIER) ^ ((word ^ (word >>> 24)) * MURMUR_MULTIPLIER);
        }
        for (int shift = 0; in.hasRemaining(); shift += Byte.SIZE) {
            hash ^= Byte.toUnsignedInt(in.get()) << shift;
            hash *= in.hasRemaining() ? 1 : MURMUR_MULTIPLIER;
        }
        hash = (hash ^ (hash >>> 13)) * MURMUR_MULTIPLIER;
        return hash ^ (hash >>> 15);
    }

    private static long crc32(byte[] bytes) {
        java.util.zip.CRC32 checksum = new java.util.zip.CRC32();
        checksum.update(bytes);
        return checksum.getValue();
    }

    private static int fnv1a(byte[] bytes) {
        int hash = FNV_OFFSET_BASIS;
        for (byte each : bytes) {
            hash = (hash ^ Byte.toUnsignedInt(each)) * FNV_PRIME;
        }
        return hash;
    }
}
