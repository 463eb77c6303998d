package dev.undercurrent.service.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.topology.internal.ServiceTopology;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This instance's stores on disk. They are only a copy of the changelog, so one that cannot be trusted is deleted, and Streams restores it. */
public final class LocalStores {
    private static final Logger LOG = LoggerFactory.getLogger(LocalStores.class);

    /** Where a store that is not transactional notes that it is open, which it still seems to be after a kill. */
    private static final byte[] OFFSETS_FAMILY = "offsets".getBytes(UTF_8);

    private static final byte[] STATUS_KEY = "status".getBytes(UTF_8);
    private static final byte[] OPEN =
            ByteBuffer.allocate(Long.BYTES).putLong(1).array();

    private final Path folder;
    private final Path damageNote;
    private final Path seriesNote;

    public LocalStores(Path stateDirectory, String application) {
        folder = stateDirectory.resolve(application);
        seriesNote = folder.resolve("has-series");
        damageNote = folder.resolveSibling(folder.getFileName() + ".damaged");
    }

    /** RocksDB would otherwise leave a copy of its library in the temporary folder at every kill. */
    public static void loadRocksDb(Path folder) throws IOException {
        try {
            NativeLibraryLoader.getInstance()
                    .loadLibrary(Files.createDirectories(folder).toString());
        } catch (UnsatisfiedLinkError folderForbidsPrograms) {
            RocksDB.loadLibrary();
        }
    }

    /**
     * Deletes the stores that Streams would fail on for ever. Where stores are transactional it never wipes one that it cannot open, such as
     * one that the first release left open when it was killed.
     */
    public void deleteUnusable() throws IOException {
        boolean damaged = Files.exists(damageNote);
        for (Path task : tasks()) {
            if (damaged || leftOpen(task)) {
                LOG.info("The local state in {} cannot be trusted, and is restored from the changelog", task);
                Utils.delete(task.toFile());
            }
        }
        Files.deleteIfExists(damageNote);
    }

    /** The folders of the tasks that have a store. */
    private List<Path> tasks() throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(task -> Files.isDirectory(storeOf(task))).toList();
        }
    }

    private static Path storeOf(Path task) {
        return task.resolve("rocksdb").resolve(ServiceTopology.STORE);
    }

    /** Whether a store holds a series, or cannot be read and so may. */
    boolean holdSeries() throws IOException {
        for (Path task : tasks()) {
            try (RocksDB db = RocksDB.openReadOnly(storeOf(task).toString());
                    RocksIterator records = db.newIterator()) {
                for (records.seekToFirst(); records.isValid(); records.next()) {
                    if (!StoredFormat.Kind.POSITION.has(records.key())) {
                        return true;
                    }
                }
            } catch (RocksDBException unreadable) {
                return true;
            }
        }
        return Files.exists(seriesNote);
    }

    /** Notes for good that a series has been stored, once that is so. RocksDB keeps its latest writes in memory, so after a kill the stores alone can look empty. */
    public void noteSeries(BooleanSupplier stored) {
        try {
            if (!Files.exists(seriesNote) && stored.getAsBoolean()) {
                Files.writeString(seriesNote, "");
            }
        } catch (IOException e) {
            LOG.debug("{} could not be written", seriesNote, e);
        }
    }

    private static boolean leftOpen(Path task) {
        List<ColumnFamilyHandle> families = new ArrayList<>();
        try (ColumnFamilyOptions options = new ColumnFamilyOptions();
                RocksDB db = RocksDB.openReadOnly(
                        storeOf(task).toString(),
                        List.of(
                                new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, options),
                                new ColumnFamilyDescriptor(OFFSETS_FAMILY, options)),
                        families)) {
            return Arrays.equals(db.get(families.get(1), STATUS_KEY), OPEN);
        } catch (RocksDBException unreadable) {
            return true;
        }
    }

    /** Has the next start delete every store. */
    public void noteDamage() {
        try {
            Files.writeString(damageNote, "");
        } catch (IOException e) {
            LOG.warn("Delete {} before the next start. It is only a copy of the changelog", folder);
        }
    }
}
