package dev.undercurrent.serdes.internal.saved;

import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** Writes a {@link StateFile} under a temporary name, and gives it its own only once it is whole and on the disk. Until then an older file stays as it is. */
public final class StateFileWriter implements AutoCloseable {
    private final Path target;
    private final Path temporary;
    private final FileChannel channel;
    private final DataOutputStream plain;
    private final DataOutputStream checked;
    private final CRC32C crc = new CRC32C();
    private final Set<String> rules = new HashSet<>();

    /** Throws at once if the file could not be written, so that no long run ends with that. */
    public StateFileWriter(Path path) {
        try {
            if (Files.exists(path) && !Files.isRegularFile(path)) {
                throw new IOException("it is not a regular file");
            }
            if (Files.exists(path) && !mayBeReplaced(path)) {
                throw new InputException(path + " is not a state file, and is not overwritten");
            }
            // A link keeps pointing at the state.
            target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
            temporary = target.resolveSibling("." + target.getFileName() + "." + UUID.randomUUID() + ".tmp");
            channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            temporary.toFile().deleteOnExit();
            plain = new DataOutputStream(
                    new BufferedOutputStream(Channels.newOutputStream(channel), StateFile.BUFFER_BYTES));
            checked = new DataOutputStream(new CheckedOutputStream(plain, crc));
            checked.write(StateFile.MAGIC);
            checked.writeInt(Integer.reverseBytes(StateFile.VERSION));
        } catch (IOException e) {
            throw new InputException(path + " cannot be written: "
                    + (e instanceof NoSuchFileException ? "its folder does not exist" : e.toString()));
        }
    }

    private static boolean mayBeReplaced(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] start = in.readNBytes(StateFile.MAGIC.length);
            return Arrays.equals(start, Arrays.copyOf(StateFile.MAGIC, start.length));
        }
    }

    /** Adds an item. A rule that it has already is left out. */
    public void add(Saved item) {
        if (!(item instanceof Saved.RuleJson rule) || rules.add(rule.fingerprint())) {
            frame(item.toBytes());
        }
    }

    /** Adds a series, after its rule if that is new. */
    public void add(String name, StoredRule rule, byte[] snapshot) {
        if (!rules.contains(rule.fingerprint())) {
            add(new Saved.RuleJson(rule.fingerprint(), rule.json()));
        }
        add(new Saved.OfSeries(name, rule.fingerprint(), snapshot));
    }

    private void frame(byte[] item) {
        try {
            if (item.length > StateFile.MAX_ITEM_BYTES) {
                throw new IOException("one item has over " + (StateFile.MAX_ITEM_BYTES >> 20) + " MB");
            }
            checked.writeInt(Integer.reverseBytes(item.length));
            checked.write(item);
            plain.writeInt(Integer.reverseBytes((int) crc.getValue()));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Ends the file, and puts it in place. */
    public void commit() {
        frame(new byte[0]);
        try {
            plain.flush();
            channel.force(true);
            channel.close();
            if (Files.exists(target) && Files.getFileStore(target).supportsFileAttributeView("posix")) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException e) {
        return new UncheckedIOException(target + " cannot be written, and is as it was: " + e.getMessage(), e);
    }

    /** Removes the temporary file, unless it has been committed. */
    @Override
    public void close() {
        try {
            channel.close();
            Files.deleteIfExists(temporary);
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
