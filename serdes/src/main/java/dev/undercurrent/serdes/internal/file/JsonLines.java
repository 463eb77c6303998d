package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/** One JSON record on each line. */
record JsonLines(InputMapping input) implements Layout {
    /** A field that none of this many records has is reported at once, since a pipe may never end. */
    private static final int WATCHED_RECORDS = 1000;

    @Override
    public void read(Lines lines, Visitor visitor) throws IOException {
        TickJson json =
                new TickJson(input, input.series().or(() -> Optional.of("series")), WATCHED_RECORDS, visitor::notice);
        for (String line = lines.next(); line != null; line = lines.next()) {
            try {
                if (line.equals(Lines.TOO_LONG)) {
                    throw TickJson.tooLarge();
                }
                if (line.isBlank() || line.startsWith("```")) {
                    continue;
                }
                RawTick tick = json.read(line.getBytes(UTF_8));
                if (tick.series() == null && input.series().isPresent()) {
                    throw RejectedException.unreadable("the record has no field "
                            + Words.quote(input.series().get()) + " to name its series");
                }
                if (!visitor.row(lines.number(), tick)) {
                    return;
                }
            } catch (RejectedException e) {
                visitor.rejected(lines.number(), e.rejection());
            }
        }
        json.end();
    }

    @Override
    public String timeName() {
        return input.time().isEmpty() ? "time" : input.time().get(0).toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean suggestsDecimalComma() {
        return false;
    }
}
