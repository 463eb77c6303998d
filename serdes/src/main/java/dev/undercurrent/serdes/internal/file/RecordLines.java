package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.otlp.OtlpFile;
import dev.undercurrent.serdes.internal.record.Decoder;
import dev.undercurrent.serdes.internal.record.Field;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.Unpacker;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** A file with one record on each line, such as JSON Lines, or with the requests of an {@link OtlpFile}. Each is decoded as it would be on a topic. */
record RecordLines(InputMapping input, Mapping.Origin origin) implements Layout {
    /** Takes the bytes of each record. */
    @FunctionalInterface
    private interface RecordVisitor {
        /** Returns whether to go on. */
        boolean record(long line, byte[] bytes) throws IOException;
    }

    private static final byte[] TOO_LONG = Lines.TOO_LONG.getBytes(UTF_8);
    private static final int HEAD_LINES = 20;
    private static final int SAMPLE_RECORDS = 100;

    /** The first lines that are not blank. */
    static List<String> head(Source source, InputMapping input) throws IOException {
        List<String> head = new ArrayList<>();
        try (Lines lines = Lines.preview(source, input)) {
            for (String line = lines.next(); line != null && head.size() < HEAD_LINES; line = lines.next()) {
                if (!isFiller(line)) {
                    head.add(line.strip());
                }
            }
        }
        if (head.isEmpty()) {
            throw new InputException(source.name() + ": the file is empty");
        }
        return head;
    }

    /** The mapping with the only top-level field of times as its time, if it names none and the first records have no {@code time}. */
    static InputMapping withTime(Source source, InputMapping input, Consumer<String> notices) throws IOException {
        if (input.format() != InputFormat.JSON
                || !input.names().time().isEmpty()
                || !input.names().each().isEmpty()) {
            return input;
        }
        Map<String, List<String>> fields = firstFields(source, input);
        if (fields.containsKey("time")) {
            return input;
        }
        fields.remove("value");
        input.names().all().forEach(name -> fields.remove(Field.of(name).path().get(0)));
        List<TimeCells> unused = fields.entrySet().stream()
                .map(field -> new TimeCells(Field.at(List.of(field.getKey())).name(), field.getValue()))
                .toList();
        List<TimeCells> found = TimeSearch.among(unused, input, input.names().namesSeries(), notices);
        if (found.isEmpty()) {
            return input;
        }
        notices.accept("for the service to do the same, set input.time");
        return input.withTime(found.stream().map(TimeCells::name).toList());
    }

    /** The single values of the first records' top-level fields. */
    private static Map<String, List<String>> firstFields(Source source, InputMapping input) throws IOException {
        List<Object> trees = sample(source, input, InputFormat.JSON, (record, found) -> found < SAMPLE_RECORDS);
        Map<String, List<String>> fields = new LinkedHashMap<>();
        for (Object tree : trees) {
            if (tree instanceof Map<?, ?> object) {
                object.forEach((name, value) -> {
                    List<String> texts = fields.computeIfAbsent(name.toString(), any -> new ArrayList<>());
                    if (Tree.isPresent(value) && Tree.isScalar(value)) {
                        texts.add(Tree.text(value));
                    }
                });
            }
        }
        return fields;
    }

    /** The trees of the first records. {@code goOn} is given each record's bytes, and the number of trees so far. */
    static List<Object> sample(Source source, InputMapping input, InputFormat format, BiPredicate<byte[], Integer> goOn)
            throws IOException {
        Unpacker unpacker = new Unpacker(input, format, Optional.empty());
        List<Object> trees = new ArrayList<>();
        records(source, input, Extent.PREVIEW, (line, bytes) -> {
            try {
                trees.addAll(unpacker.value(bytes, new Delivery(source.name(), Instant.now()))
                        .trees());
            } catch (RejectedException unreadable) {
                // Reading the file for good reports it.
            }
            return goOn.test(bytes, trees.size());
        });
        return trees;
    }

    private static void records(Source source, InputMapping input, Extent extent, RecordVisitor visitor)
            throws IOException {
        if (!Containers.isOtlp(source)) {
            try (Lines lines = Lines.of(source, input, extent)) {
                records(lines, visitor);
            }
            return;
        }
        try (InputStream in = Lines.unzipped(extent == Extent.PREVIEW ? source.preview() : source.open())) {
            OtlpFile requests = new OtlpFile(in);
            long number = 0;
            byte[] request = requests.next();
            while (request != null && visitor.record(++number, request)) {
                request = requests.next();
            }
        }
    }

    private static boolean isFiller(String line) {
        return line.isBlank() || line.startsWith("```");
    }

    /** Whether lines like these are JSON, and not a table. */
    static boolean areJson(List<String> head) {
        return 2 * head.stream().filter(line -> line.startsWith("{")).count() >= head.size()
                || head.get(0).matches("\\{.*|\\[|\\[\\s*\\{.*")
                || head.stream().allMatch(line -> line.startsWith("[") && line.endsWith("]"));
    }

    /** Whether the line starts JSON that is spread over many lines, for people to read. */
    static boolean opensDocument(String line) {
        return line.length() < 3 ? line.matches("[\\[{]|\\[\\{") : line.startsWith("[{") && line.endsWith(",");
    }

    /** Gives each line, or all the lines of an indented JSON value together. */
    private static void records(Lines lines, RecordVisitor visitor) throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            long number = lines.number();
            if (!isFiller(line)
                    && !visitor.record(
                            number, (opensDocument(line.strip()) ? document(line, lines) : line).getBytes(UTF_8))) {
                return;
            }
        }
    }

    private static String document(String first, Lines lines) throws IOException {
        StringBuilder text = new StringBuilder(first);
        for (int depth = nesting(first); depth > 0; ) {
            String line = lines.next();
            if (line == null) {
                break;
            }
            depth += nesting(line);
            if (text.length() <= RecordLimits.MAX_BATCH_BYTES) {
                text.append('\n').append(line);
            }
        }
        return text.toString();
    }

    /** How many more brackets a line opens than it closes. No text in JSON spans lines. */
    private static int nesting(String line) {
        int depth = 0;
        boolean inText = false;
        for (int i = 0; i < line.length(); i++) {
            switch (line.charAt(i)) {
                case '\\' -> i++;
                case '"' -> inText = !inText;
                case '[', '{' -> depth += inText ? 0 : 1;
                case ']', '}' -> depth -= inText ? 0 : 1;
                default -> {}
            }
        }
        return depth;
    }

    @Override
    public void read(Source source, Extent extent, Visitor visitor) throws IOException {
        Decoder decoder = Decoder.ofFile(input, visitor::notice);
        byte[] key = origin.key() == null ? null : origin.key().getBytes(UTF_8);
        records(source, input, extent, (line, bytes) -> {
            if (input.format() == InputFormat.INFLUX
                    && new String(bytes, UTF_8).stripLeading().startsWith("#")) {
                return true;
            }
            for (Reading reading : Arrays.equals(bytes, TOO_LONG)
                    ? List.<Reading>of(Reading.Fault.of(RecordLimits.tooLarge(input.maxBytes())))
                    : decoder.decode(key, bytes, new Delivery(origin.source(), Instant.now()))) {
                if (!visitor.take(line, reading)) {
                    return false;
                }
            }
            return true;
        });
        decoder.end();
    }

    @Override
    public String timeName() {
        return input.names().time().isEmpty()
                ? "time"
                : input.names().time().get(0).toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean suggestsDecimalComma() {
        return false;
    }
}
