package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decodes records under an {@code input} section, and gives what each holds as a line of text. */
final class Decoding {
    static final Instant ARRIVAL = Instant.parse("2024-01-01T00:00:00Z");

    final List<String> notices = new ArrayList<>();
    private final InputMapping input;
    private final Decoder decoder;

    Decoding(String section) {
        this(section, null);
    }

    Decoding(String section, Registry registry) {
        input = InputMapping.of(Configuration.mapping("input", "{" + section + "}"));
        decoder = Decoder.ofTopics(input, Optional.ofNullable(registry), notices::add);
    }

    /** Single quotes in the record stand for double ones. */
    List<String> of(String key, String value) {
        return of(
                key == null ? null : key.replace('\'', '"').getBytes(UTF_8),
                value.replace('\'', '"').getBytes(UTF_8));
    }

    List<String> of(byte[] key, byte[] value) {
        return of(key, value, Map.of());
    }

    /** The ticks of a record that has nothing else. */
    List<Tick> ticks(byte[] value) throws RejectedException {
        List<Tick> ticks = new ArrayList<>();
        for (Reading reading : decoder.decode(null, value, new Delivery("topic", ARRIVAL))) {
            ticks.add(TickInterpreter.of(input).interpret((RawTick) reading));
        }
        return ticks;
    }

    List<String> of(byte[] key, byte[] value, Map<String, byte[]> headers) {
        return decoder.decode(key, value, new Delivery("topic", ARRIVAL, headers::get)).stream()
                .map(this::describe)
                .toList();
    }

    private String describe(Reading reading) {
        try {
            if (reading instanceof RawTick raw) {
                Tick tick = TickInterpreter.of(input).interpret(raw);
                return SeriesNames.checked(raw.series(), input.tagged()) + " " + Arrays.toString(tick.values())
                        + tick.time().map(time -> " " + time).orElse("");
            }
        } catch (RejectedException e) {
            return e.rejection().reason().label() + ": " + e.getMessage();
        }
        return reading instanceof Reading.Fault fault
                ? fault.rejection().reason().label() + ": " + fault.rejection().message()
                : "skipped";
    }
}
