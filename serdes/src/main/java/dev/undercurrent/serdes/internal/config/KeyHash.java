package dev.undercurrent.serdes.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.apache.kafka.common.utils.Utils;

/** The ways in which the usual producers choose a key's partition. */
public enum KeyHash {
    /** Java's producer, and so Kafka Streams and Kafka Connect. */
    MURMUR2,

    /** librdkafka, and so kcat and Confluent's clients for Python, Go and .NET. */
    CRC32,

    /** Sarama, and so Telegraf. */
    FNV1A;

    private static final int FNV_OFFSET_BASIS = 0x811C9DC5;
    private static final int FNV_PRIME = 0x01000193;

    /** Its name on the command line and in messages. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public int partition(String key, int partitions) {
        byte[] bytes = key.getBytes(UTF_8);
        return switch (this) {
            case MURMUR2 -> Utils.toPositive(Utils.murmur2(bytes)) % partitions;
            case CRC32 -> (int) (crc32(bytes) % partitions);
            // Sarama takes the remainder of the signed hash, and then drops the sign.
            case FNV1A -> Math.abs(fnv1a(bytes) % partitions);
        };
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
