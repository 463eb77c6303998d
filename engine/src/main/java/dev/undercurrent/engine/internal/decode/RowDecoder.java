package dev.undercurrent.engine.internal.decode;

import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.file.TickFile;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Takes the rows of a file to the router. The source of each is the number of its line. */
public record RowDecoder(Router<Long> router) implements TickFile.Sink {
    /** The time of reading shows a tick that is dated far ahead, but would make a poor time for one with none. */
    @Override
    public void tick(long line, String series, Tick tick) {
        router.route(new Input.TickInput<>(
                series, tick.time().isPresent() ? tick.receivedAt(Instant.now()) : tick, 0, line));
    }

    @Override
    public void rejected(long line, @Nullable String series, Rejection rejection) {
        router.reject(series, rejection, line);
    }

    @Override
    public void skipped() {
        router.skip();
    }
}
