package dev.undercurrent.serdes.internal.saved;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.NewerStateException;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A state file that has been found whole. Its items can be read any number of times.
 *
 * <pre>
 * file   | "UCSTATE" and a line feed | version: 4 | frames | a frame of length 0
 * frame  | length: 4 | item | CRC-32C of all of the file up to here, without the earlier checksums: 4
 * </pre>
 */
public final class StateFile {
    static final byte[] MAGIC = "UCSTATE\n".getBytes(UTF_8);
    static final int VERSION = 1;

    /** The largest state of a series is half of this. */
    static final int MAX_ITEM_BYTES = 256 << 20;

    static final int BUFFER_BYTES = 1 << 16;

    private final Path path;
    private final Progress progress;

    private StateFile(Path path, Progress progress) {
        this.path = path;
        this.progress = progress;
    }

    /**
     * Checks every byte of a file, so that nothing is done with one that turns out to be wrong.
     *
     * @throws InputException if it is cut short, damaged, from a newer release, or no state file
     */
    public static StateFile open(Path path, Progress progress) {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new InputException(path + " is not a regular file, as a state file must be");
        }
        StateFile file = new StateFile(path, progress);
        // The first pass keeps no item, so a damaged length cannot make it ask for much memory.
        file.scan("Checking " + path.getFileName(), null);
        Set<String> rules = new HashSet<>();
        file.scan("Checking " + path.getFileName(), item -> check(item, rules));
        return file;
    }

    private static void check(Saved item, Set<String> rules) {
        if (item instanceof Saved.RuleJson rule) {
            rules.add(rule.fingerprint());
        } else if (item instanceof Saved.OfSeries series) {
            StoredSeries.requireKnownSnapshot(new StateReader(series.snapshot()));
            if (!rules.contains(series.rule())) {
                throw new IllegalArgumentException("the rule of " + Words.quote(series.name()) + " is missing");
            }
        } else if (item instanceof Saved.OfWindows windows && !Assembly.isId(windows.name())) {
            throw new IllegalArgumentException("some windows have no key");
        }
        if (item instanceof Saved.State state) {
            state.reach();
        }
    }

    public Path path() {
        return path;
    }

    /** Gives the visitor every item, in order. {@code task} names the work for whoever watches its progress. */
    public void forEach(String task, Consumer<Saved> visitor) {
        scan(task, visitor);
    }

    /** Without a visitor, it only compares the checksums. */
    private void scan(String task, @Nullable Consumer<Saved> visitor) {
        CRC32C crc = new CRC32C();
        try (DataInputStream plain =
                new DataInputStream(new BufferedInputStream(Files.newInputStream(path), BUFFER_BYTES))) {
            DataInputStream checked = new DataInputStream(new CheckedInputStream(plain, crc));
            long size = Files.size(path);
            long read = readHead(checked);
            for (int length = -1; length != 0; ) {
                length = int32(checked);
                read += 2L * Integer.BYTES + length;
                if (length < 0 || length > MAX_ITEM_BYTES || read > size) {
                    throw refusal("is cut short or damaged: an item states a size that the file cannot hold");
                }
                byte[] item = visitor == null ? null : checked.readNBytes(length);
                checked.skipNBytes(item == null ? length : 0);
                if (int32(plain) != (int) crc.getValue()) {
                    throw refusal("is damaged: a checksum does not match");
                }
                if (visitor != null && item != null && length > 0) {
                    visit(item, visitor);
                }
                progress.report(task, read, size);
            }
            if (read < size) {
                throw refusal("is damaged: there are bytes after its end");
            }
        } catch (EOFException e) {
            throw refusal("is cut short");
        } catch (IOException e) {
            throw InputException.unreadable(path, e);
        }
    }

    private int readHead(DataInputStream in) throws IOException {
        byte[] start = in.readNBytes(MAGIC.length);
        if (start.length == 0 || !Arrays.equals(start, Arrays.copyOf(MAGIC, start.length))) {
            throw refusal("is not a state file. `filter --save-state` and `state export` write one");
        }
        int version = int32(in);
        if (version != VERSION) {
            throw refusal("has format " + Integer.toUnsignedString(version) + ", and this release reads " + VERSION
                    + ": it is from a newer release, or damaged");
        }
        return MAGIC.length + Integer.BYTES;
    }

    private void visit(byte[] item, Consumer<Saved> visitor) {
        try {
            visitor.accept(Saved.fromBytes(item));
        } catch (NewerStateException e) {
            throw refusal("holds a series from a newer release");
        } catch (InputException | SettingException e) {
            throw e;
        } catch (IllegalArgumentException | DateTimeException | DamagedStateException e) {
            throw refusal("is damaged: " + e.getMessage());
        }
    }

    private static int int32(DataInputStream in) throws IOException {
        return Integer.reverseBytes(in.readInt());
    }

    private InputException refusal(String problem) {
        return new InputException(path + " " + problem);
    }
}
