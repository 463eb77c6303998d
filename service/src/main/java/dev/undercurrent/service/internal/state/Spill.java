package dev.undercurrent.service.internal.state;

import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.service.internal.process.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** A sorted map in a temporary folder, for more records than the heap can hold. The folder is made at the first write. Thread-safe. */
public final class Spill implements Store, AutoCloseable {
    private static final int LARGE_VALUE_BYTES = 256;

    private record Opened(Path folder, Options options, WriteOptions unlogged, RocksDB db) {}

    private volatile @Nullable Opened opened;

    private synchronized Opened open() {
        if (opened == null) {
            RocksDB.loadLibrary();
            // Large values lie in files of their own, which compactions seldom copy. With few keys in the tables, one
            // that is absent is soon found so.
            Options options = new Options()
                    .setCreateIfMissing(true)
                    .setAvoidFlushDuringShutdown(true)
                    .setEnableBlobFiles(true)
                    .setMinBlobSize(LARGE_VALUE_BYTES)
                    .setBlobCompressionType(CompressionType.LZ4_COMPRESSION)
                    .setEnableBlobGarbageCollection(true);
            try {
                Path folder = Files.createTempDirectory("undercurrent-state");
                opened = new Opened(
                        folder,
                        options,
                        new WriteOptions().setDisableWAL(true),
                        RocksDB.open(options, folder.toString()));
                // Ctrl-C must not leave the folder behind.
                Runtime.getRuntime().addShutdownHook(new Thread(this::deleteFolder));
            } catch (IOException | RocksDBException e) {
                throw failure(e);
            }
        }
        return opened;
    }

    @Override
    public byte @Nullable [] get(Key key) {
        Opened own = opened;
        try {
            return own == null ? null : own.db.get(key.bytes());
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public void putAll(Map<Key, byte @Nullable []> values) {
        values.forEach((key, value) -> put(key.bytes(), value));
    }

    /** A value of null deletes the key. */
    public void put(byte[] key, byte @Nullable [] value) {
        Opened own = open();
        try {
            if (value == null) {
                own.db.delete(own.unlogged, key);
            } else {
                own.db.put(own.unlogged, key, value);
            }
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public void scan(byte[] prefix, BiConsumer<byte[], byte[]> visitor) {
        Opened own = opened;
        if (own == null) {
            return;
        }
        try (RocksIterator each = own.db.newIterator()) {
            for (each.seek(prefix); each.isValid(); each.next()) {
                byte[] key = each.key();
                if (!Store.hasPrefix(key, prefix)) {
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

    /** No other thread may be using it. */
    @Override
    public void close() {
        Opened own = opened;
        if (own != null) {
            own.db.close();
            own.unlogged.close();
            own.options.close();
            deleteFolder();
            opened = null;
        }
    }

    /** After Ctrl-C, RocksDB may still be adding files. It can add none to a folder that has been renamed. */
    private synchronized void deleteFolder() {
        Opened own = opened;
        try {
            if (own != null && Files.exists(own.folder)) {
                Utils.delete(
                        Files.move(own.folder, Path.of(own.folder + "-old")).toFile());
            }
        } catch (IOException e) {
            throw new Failure("A temporary folder cannot be deleted: " + Failure.rootMessage(e));
        }
    }
}
