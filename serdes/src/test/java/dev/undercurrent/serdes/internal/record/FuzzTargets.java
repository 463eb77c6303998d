package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.SavedState;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.file.FileSample;
import dev.undercurrent.serdes.internal.file.FileSource;
import dev.undercurrent.serdes.internal.file.Source;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.format.catalog.FormatGuess;
import dev.undercurrent.serdes.internal.infer.Census;
import dev.undercurrent.serdes.internal.infer.Choices;
import dev.undercurrent.serdes.internal.infer.Inference;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.registry.SchemaId;
import dev.undercurrent.serdes.internal.registry.StandInRegistry;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.NewerStateException;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * What the coverage-guided fuzzer calls, for each parser that is ours. Any input may be refused, but none may end in another exception.
 * The first byte of an input chooses among a target's settings. docs/development.md says how to run it.
 */
public final class FuzzTargets {
    /** Takes an input, whose first byte has been taken off. */
    @FunctionalInterface
    private interface Target {
        void take(int choice, byte[] bytes) throws IOException;
    }

    private static final int STATE_READERS = 6;
    private static final byte[] KEY = {'k'};
    private static final Map<String, Decoding> DECODINGS = new HashMap<>();
    private static final List<String> TABLES = List.of(
            "",
            "fields: '*'",
            "value: [lat, lon]",
            "value: 2, time: 1, zone: Europe/Berlin",
            "series: series, where: {series: {not: b}}, order: newest-first");
    private static final List<String> TIME_FORMATS =
            List.of("epoch-seconds", "epoch-nanos", "spreadsheet", "d/M/yyyy H:mm", "yyyyMMdd");
    private static final List<Rule> RULES = Stream.of(
                    "model: auto-level",
                    "model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman, grace: 1m",
                    "model: kitagawa, filter: {type: apf, particles: 8}, smoothing: {lag: 2}")
            .map(rule -> Rule.of(Configuration.mapping("rule", "{" + rule + "}")))
            .toList();

    private static final Map<String, Target> TARGETS = new TreeMap<>(Map.of(
            "influx",
            (choice, bytes) -> decode("format: influx", bytes),
            "otlp",
            (choice, bytes) -> decode("format: otlp", bytes),
            "senml",
            (choice, bytes) -> decode(
                    pick(
                            choice,
                            List.of(
                                    "format: senml",
                                    "format: prometheus",
                                    "each: t, time: t, fields: '*', units: {v: ms}")),
                    bytes),
            "framings",
            FuzzTargets::framing,
            "times",
            FuzzTargets::time,
            "tables",
            FuzzTargets::table,
            "expressions",
            (choice, bytes) -> equations(new String(bytes, UTF_8)),
            "state",
            FuzzTargets::state));

    private static Registry registry;
    private static Path scratch;

    private FuzzTargets() {}

    /** The fuzzer's entry. The property {@code target} names the target. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        run(System.getProperty("target"), input);
    }

    static void run(String target, byte[] input) throws IOException {
        if (input.length > 0) {
            TARGETS.get(target).take(Byte.toUnsignedInt(input[0]), Arrays.copyOfRange(input, 1, input.length));
        }
    }

    private static <T> T pick(int choice, List<T> choices) {
        return choices.get(choice % choices.size());
    }

    private static void decode(String section, byte[] bytes) {
        DECODINGS.computeIfAbsent(section, Decoding::new).of(KEY, bytes);
    }

    /** The fuzzer calls this first. It takes any connection for a fault, so it is told to expect those to the stand-in registry, on loopback. */
    public static void fuzzerInitialize() throws ReflectiveOperationException {
        BiPredicate<String, Integer> loopback = (host, port) -> host.equals("127.0.0.1") || host.equals("localhost");
        Class.forName("com.code_intelligence.jazzer.api.BugDetectors")
                .getMethod("allowNetworkConnections", BiPredicate.class)
                .invoke(null, loopback);
    }

    private static void fetchKnownSchemas() {
        if (registry == null) {
            try (StandInRegistry server = FramedFormatsTest.newServer()) {
                registry = server.client("");
                IntStream.rangeClosed(1, 5)
                        .forEach(id -> new Decoding("format: avro", registry).of(KEY, Frame.header(id)));
            }
        }
    }

    /** Any frame is parsed, but only those of the known schemas are read, so that no time goes into asking for others. */
    private static void framing(int choice, byte[] bytes) {
        fetchKnownSchemas();
        FormatGuess.of(bytes);
        Frame.of(bytes, Frame.Part.VALUE, "topic", name -> name.hashCode() % 4 == choice % 4 ? bytes : null);
        if (Frame.inBytes(bytes, "")
                .map(Frame::id)
                .filter(id -> id.kind() != SchemaId.Kind.ID || id.number() < 1 || id.number() > 5)
                .isEmpty()) {
            DECODINGS
                    .computeIfAbsent(
                            "fields: '*', tags: labels, time: at, format: "
                                    + pick(choice, List.of("avro", "protobuf", "json-schema")),
                            section -> new Decoding(section, registry))
                    .of(KEY, bytes);
        }
    }

    private static void time(int choice, byte[] bytes) {
        String text = new String(bytes, UTF_8);
        CommonTimes.isDate(text);
        CommonTimes.possibleOrders(text);
        for (TimeFormat format : List.of(
                CommonTimes.YEAR_FIRST,
                CommonTimes.DAY_FIRST,
                CommonTimes.MONTH_FIRST,
                TimeFormat.named(pick(choice, TIME_FORMATS)))) {
            try {
                assertThat(format.read(text, ZoneId.of("America/New_York")))
                        .isBetween(TimeFormat.EARLIEST, TimeFormat.LATEST);
            } catch (RejectedException refused) {
                // That is allowed.
            }
        }
    }

    private static Path file(byte[] bytes) throws IOException {
        if (scratch == null) {
            scratch = Files.createTempFile("fuzz", ".bin");
            scratch.toFile().deleteOnExit();
        }
        return Files.write(scratch, bytes);
    }

    private static void table(int choice, byte[] bytes) throws IOException {
        Source source = new FileSource(file(bytes), Progress.SILENT);
        InputMapping input = InputMapping.of(Configuration.mapping("input", "{" + pick(choice, TABLES) + "}"));
        try {
            if (choice > Byte.MAX_VALUE) {
                FileSample sample = FileSample.of(source, InputMapping.DEFAULT);
                if (!sample.format().namesSeries()) {
                    Inference.infer(
                            sample.trees().stream()
                                    .map(tree -> new Inference.Sampled(tree, null, null))
                                    .toList(),
                            false,
                            new Choices());
                }
            } else {
                new TickFile(source, input, Mapping.Origin.ofFile(null, "f"), notice -> {})
                        .read(new Census(), Progress.SILENT);
            }
        } catch (InputException | IOException refused) {
            // That is allowed.
        }
    }

    /** The text has the three sections, with a semicolon between them. */
    private static void equations(String text) {
        List<String> sections = List.of((text + ";;").split(";", -1));
        try {
            Rule rule = Rule.of(Map.of(
                    "filter",
                    Map.of("type", "sir", "particles", 8),
                    "model",
                    Map.of(
                            "type",
                            "equations",
                            "parameters",
                            Map.of("a", 0.5),
                            "initial",
                            sections.get(0),
                            "transition",
                            sections.get(1),
                            "observation",
                            sections.get(2))));
            Series series = new Series("s", rule);
            series.onFailure(failure -> {});
            Stream.of(1.0, 0.0, 3.0).forEach(value -> series.accept(Tick.of(value), estimate -> {}));
        } catch (SettingException refused) {
            // That is allowed.
        }
    }

    /** The checksums are made right, since the fuzzer could not get past them. */
    private static void state(int choice, byte[] bytes) throws IOException {
        byte[] sealed = StoredFormat.seal(out -> out.raw(bytes));
        try {
            switch (choice % STATE_READERS) {
                case 0 -> Parcel.fromBytes(bytes);
                case 1 -> StoredSeries.readPage(sealed);
                case 2 -> StoredSeries.readIncidents("s", sealed);
                case 3 -> ImportPart.join(List.of(ImportPart.fromBytes(sealed)));
                case 4 -> savedItem(bytes);
                default -> Series.restore("s", pick(choice / STATE_READERS, RULES), bytes);
            }
        } catch (IllegalArgumentException
                | IndexOutOfBoundsException
                | DamagedStateException
                | NewerStateException refused) {
            // The store sets such a record aside, or stops with its message.
        }
    }

    private static void savedItem(byte[] item) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(item.length + 32)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("UCSTATE\n".getBytes(UTF_8))
                .putInt(1);
        CRC32C checksum = new CRC32C();
        int from = 0;
        for (byte[] frame : List.of(item, new byte[0])) {
            file.putInt(frame.length).put(frame);
            checksum.update(file.array(), from, file.position() - from);
            from = file.putInt((int) checksum.getValue()).position();
        }
        try {
            SavedState.read(file(Arrays.copyOf(file.array(), from)));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            if (!(e instanceof InputException)) {
                throw new AssertionError("a state file is refused with no message for a user", e);
            }
        }
    }

    /** Intact inputs of each target, from which the fuzzer starts. */
    static Map<String, List<byte[]>> seeds() throws IOException {
        Map<String, byte[]> records = DamagedRecordsTest.samples();
        Map<String, List<byte[]>> seeds = new TreeMap<>();
        seeds.put("influx", List.of(input(0, records.get("format: influx"))));
        seeds.put("otlp", List.of(input(0, records.get("format: otlp")), input(0, OtlpTest.example())));
        seeds.put(
                "senml",
                List.of(
                        input(0, records.get("format: senml")),
                        input(
                                1,
                                "{'status':'success','data':{'resultType':'matrix','result':[{'metric':{'__name__':'up'},'values':[[1,'1']]}]}}"),
                        input(2, "{'t':[2,1],'v':['1.5 s',2]}")));
        seeds.put(
                "framings",
                List.of(
                        input(0, FramedFormatsTest.avro(2, 3, 4f, 5)),
                        input(1, FramedFormatsTest.protobuf(Instant.EPOCH, 1, 2L, 3, true)),
                        input(2, "\0\0\0\0\5{'value':'GQ=='}")));
        seeds.put(
                "times",
                Stream.of(
                                "2024-03-01T09:30:00.5+01:00",
                                "3/1/2024 9:30 PM",
                                "1700000000.25",
                                "Fri, 01 Mar 2024 09:30:00 GMT",
                                "2024-W09-5",
                                "45352.5")
                        .map(text -> input(0, text))
                        .toList());
        List<byte[]> tables = new ArrayList<>();
        for (int choice : List.of(0, 1, 2, 130)) {
            Stream.of(
                            "title\nseries;Date;time;value\na;1.3.2024;09:30;'1.234,5'\na;13.3.2024;09:31;2 ms\n",
                            "1 2.5\n2 3\n",
                            "{'time':1700000000,'value':[1],'r':[{'a':1}]}\n",
                            "<gpx><trkpt lat='1' lon='2'><time>2024-03-01T09:30:00Z</time></trkpt></gpx>")
                    .forEach(text -> tables.add(input(choice, text)));
        }
        for (String name : List.of("none", "types")) {
            try (InputStream in = FuzzTargets.class.getResourceAsStream("/parquet/" + name + ".parquet")) {
                tables.add(input(1, in.readAllBytes()));
            }
        }
        seeds.put("tables", tables);
        seeds.put(
                "expressions",
                List.of(input(
                        0,
                        "x ~ normal(0, 1);c = exp(x) / a ^ 2\nx' ~ normal(a * x - min(c, 1), 0.1);y ~ poisson(exp(x))"
                                .getBytes(UTF_8))));
        seeds.put("state", stateSeeds());
        return seeds;
    }

    private static List<byte[]> stateSeeds() throws IOException {
        Tick tick =
                Tick.of(1).at(Instant.EPOCH).numbered(1).countedBy(new Tick.Counter(true, Optional.of(Instant.EPOCH)));
        List<byte[]> seeds = new ArrayList<>(List.of(input(
                0,
                new Parcel("t", 0, 1, new Parcel.Original(KEY, KEY), tick, true)
                        .routed("s", "k")
                        .toBytes())));
        IntStream.range(1, 4).forEach(choice -> seeds.add(input(choice, new byte[32])));
        try (InputStream in = FuzzTargets.class.getResourceAsStream("/state-file-1/all-kinds.state")) {
            StateFile.open(file(in.readAllBytes()), Progress.SILENT)
                    .forEach("", item -> seeds.add(input(4, item.toBytes())));
        }
        for (int index = 0; index < RULES.size(); index++) {
            Series series = new Series("s", RULES.get(index));
            IntStream.range(0, 60)
                    .forEach(step -> series.accept(
                            Tick.of(step < 55 ? step % 3 : 99).at(Instant.EPOCH.plusSeconds(50L * step)),
                            estimate -> {}));
            seeds.add(input(STATE_READERS * (index + 1) - 1, series.snapshot()));
        }
        return seeds;
    }

    private static byte[] input(int choice, String text) {
        return input(choice, text.replace('\'', '"').getBytes(UTF_8));
    }

    private static byte[] input(int choice, byte[] bytes) {
        return ByteBuffer.allocate(1 + bytes.length)
                .put((byte) choice)
                .put(bytes)
                .array();
    }

    /** Writes the seeds into a folder for each target. */
    public static void main(String[] arguments) throws IOException {
        for (Map.Entry<String, List<byte[]>> target : seeds().entrySet()) {
            Path folder = Files.createDirectories(Path.of(arguments[0], target.getKey()));
            for (byte[] seed : target.getValue()) {
                Files.write(folder.resolve("seed-" + target.getValue().indexOf(seed)), seed);
            }
        }
    }
}
