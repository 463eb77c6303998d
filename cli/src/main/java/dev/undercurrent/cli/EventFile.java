package dev.undercurrent.cli;

import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.Failure;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file that {@code filter --events} writes, as JSON Lines. */
final class EventFile implements AutoCloseable {
    private final Path path;
    private final boolean tagged;
    private final OutputStream out;
    private long count;

    EventFile(Path path, boolean tagged) {
        this.path = path;
        this.tagged = tagged;
        try {
            out = Files.newOutputStream(path);
        } catch (IOException e) {
            throw new InputException(
                    "--events is " + path + ", but must be a file in a folder that exists and can be written");
        }
    }

    /** Writes the event at once, for a reader who follows the file. */
    void add(Outcome.EventRaised<?> raised) {
        try {
            out.write(EventJson.write(raised.event(), raised.estimate(), tagged));
            out.write('\n');
        } catch (IOException e) {
            throw new Failure(path + " cannot be written: " + e);
        }
        count++;
    }

    String summary() {
        return path + " has " + count + (count == 1 ? " event" : " events");
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
