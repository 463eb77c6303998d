package dev.undercurrent.service.internal.transfer;

import dev.undercurrent.service.internal.process.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** A sorted map in a temporary folder, for more records than the heap can hold. */
final class Spill implements AutoCloseable {
    private final Path folder;
    private final Options options;
    private final WriteOptions unlogged;
    private final RocksDB db;

    Spill() {
        RocksDB.loadLibrary();
        options = new Options().setCreateIfMissing(true).setAvoidFlushDuringShutdown(true);
        unlogged = new WriteOptions().setDisableWAL(true);
        try {
            folder = Files.createTempDirectory("undercurrent-state");
            db = RocksDB.open(options, folder.toString());
        } catch (IOException | RocksDBException e) {
            throw failure(e);
        }
    }

    /** A value of null deletes the key. */
    void put(byte[] key, byte @Nullable [] value) {
        try {
            if (value == null) {
                db.delete(unlogged, key);
            } else {
                db.put(unlogged, key, value);
            }
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    /** Gives the visitor each key that starts with a prefix, and its value, in the order of the keys. */
    void scan(byte[] prefix, BiConsumer<byte[], byte[]> visitor) {
        try (RocksIterator each = db.newIterator()) {
            for (each.seek(prefix); each.isValid(); each.next()) {
                byte[] key = each.key();
                if (!Arrays.equals(key, 0, Math.min(key.length, prefix.length), prefix, 0, prefix.length)) {
                    return;
                }
                visitor.accept(key, each.value());
            }
            each.status();
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    private static Failure failure(Exception e) {
        return new Failure(
                "The state cannot be kept in a temporary folder under " + System.getProperty("java.io.tmpdir") + ": "
                        + Failure.rootMessage(e) + ". Name another with JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
    }

    @Override
    public void close() {
        db.close();
        unlogged.close();
        options.close();
        try {
            Utils.delete(folder.toFile());
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
