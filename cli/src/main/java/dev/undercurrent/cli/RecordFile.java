package dev.undercurrent.cli;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.service.internal.process.Failure;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of JSON Lines that {@code filter} writes beside its estimates: that of {@code --events} or of {@code --incidents}. */
final class RecordFile implements AutoCloseable {
    private final Path path;
    private final String noun;
    private final OutputStream out;
    private long count;

    /** Empties the file. {@code option} is the one that names it, and {@code noun} what one of its lines is called. */
    RecordFile(String option, Path path, String noun) {
        this.path = path;
        this.noun = noun;
        try {
            out = Files.newOutputStream(path);
        } catch (IOException e) {
            throw FileRoles.unwritable(option, path);
        }
    }

    /** Writes the record at once, for a reader who follows the file. */
    void add(byte[] json) {
        try {
            out.write(json);
            out.write('\n');
        } catch (IOException e) {
            throw new Failure(path + " cannot be written: " + e);
        }
        count++;
    }

    String summary() {
        return path + " has " + Words.count(count, noun);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
