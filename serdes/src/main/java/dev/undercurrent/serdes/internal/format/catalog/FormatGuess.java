package dev.undercurrent.serdes.internal.format.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.influx.InfluxLines;
import dev.undercurrent.serdes.internal.format.otlp.OtlpProtobuf;
import dev.undercurrent.serdes.internal.format.prometheus.PrometheusFormat;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Says what format some bytes look like, for {@code init} and for the message about a record that cannot be read. */
public final class FormatGuess {
    /** Measurements lie within this factor of 1. Bytes of a whole number, taken as floating point, hardly ever do. */
    private static final double PLAUSIBLE_SIZE = 1e20;

    private FormatGuess() {}

    /** The format; {@code AVRO} for any in a frame but JSON, since only the registry can tell those apart. */
    public static Optional<InputFormat> of(byte[] bytes) {
        Optional<InputFormat> text = ofText(bytes);
        if (text.isPresent() && (bytes[0] != 0 || bytes.length > Long.BYTES)) {
            return text;
        }
        boolean printable = new String(bytes, ISO_8859_1).chars().allMatch(c -> c >= ' ' && c <= '~');
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length == Long.BYTES && !printable) {
            return Optional.of(plausible(in.getDouble()) ? InputFormat.DOUBLE : InputFormat.LONG);
        }
        if (bytes.length == Integer.BYTES && !printable) {
            return Optional.of(plausible(in.getFloat()) ? InputFormat.FLOAT : InputFormat.INT);
        }
        Optional<Frame> frame = Frame.inBytes(bytes, "");
        if (frame.isEmpty()) {
            return OtlpProtobuf.is(bytes) ? Optional.of(InputFormat.OTLP) : Optional.empty();
        }
        byte[] content = frame.get().content();
        boolean json = ofText(content).isPresent() && content[0] == '{';
        return Optional.of(json ? InputFormat.JSON_SCHEMA : InputFormat.AVRO);
    }

    private static boolean plausible(double value) {
        return Math.abs(value) > 1 / PLAUSIBLE_SIZE && Math.abs(value) < PLAUSIBLE_SIZE;
    }

    /** The format, if it is one that is text. */
    public static Optional<InputFormat> ofText(byte[] bytes) {
        try {
            return Optional.of(ofJson(JsonFormat.tree(bytes)));
        } catch (RejectedException notJson) {
            InfluxLines lines = new InfluxLines(new String(bytes, UTF_8));
            try {
                return lines.hasNext() && !lines.next().isEmpty() ? Optional.of(InputFormat.INFLUX) : Optional.empty();
            } catch (RejectedException notInflux) {
                return Optional.empty();
            }
        }
    }

    private static InputFormat ofJson(Object tree) {
        if (Tree.field(tree, "resourceMetrics") != null || Tree.field(tree, "resource_metrics") != null) {
            return InputFormat.OTLP;
        }
        if (PrometheusFormat.is(tree)) {
            return InputFormat.PROMETHEUS;
        }
        boolean senml = tree instanceof List<?> pack
                && pack.stream()
                        .anyMatch(entry ->
                                Tree.field(entry, "bn") instanceof String || Tree.field(entry, "n") instanceof String)
                && pack.stream().anyMatch(entry -> Tree.field(entry, "v") != null);
        return senml ? InputFormat.SENML : InputFormat.JSON;
    }

    /** The format that most of some records look like; JSON if they look like none. */
    public static InputFormat commonest(List<InputFormat> guesses) {
        return Arrays.stream(InputFormat.values())
                .max(Comparator.comparingInt(format -> Collections.frequency(guesses, format)))
                .orElseThrow();
    }

    /** What to add to the message about bytes that were read as {@code tried}, the setting under {@code key}; empty if they look like no other format. */
    public static String advice(byte[] bytes, InputFormat tried, String key) {
        if (!tried.framed() && Frame.isGlue(bytes)) {
            return ". It seems that " + Frame.GLUE;
        }
        return of(bytes)
                .filter(guess -> guess != tried && !(guess.framed() && tried.framed()))
                .map(guess -> guess == InputFormat.AVRO
                        ? ". It starts with a schema id: set " + key + " to avro or protobuf, and input.registry"
                        : ". It looks like " + guess.label() + ": set " + key + " to " + guess.label())
                .orElse("");
    }
}
