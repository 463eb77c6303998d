package dev.undercurrent.serdes.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.registry.StandInRegistry;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateFormatsTest {
    private static final String RICH =
            "model: {type: local-trend, processSd: 1, slopeSd: 0.1, noiseSd: 1}, smoothing: {lag: 2}, forecast: {steps: 2, quantiles: [0.01], below: 0}, learning: online-em, filter: {particles: 50}";
    private static final String PLAIN = "model: {type: local-level, processSd: 1, noiseSd: 1}, filter: {particles: 50}";
    private static final String MUTE = ", mute: [{from: '1970-01-01T00:00:10Z', to: '1970-01-01T00:00:12Z'}]";
    private static final Map<String, String> TAGS =
            Map.of("host.name", "a \"b\",c=d\n\\", "series", "%0A é", "_field", "=1+1", "0", "x");

    private static Configuration configuration(String output, String rule) {
        return Configuration.parse(
                "t", "input: {tags: [t]}\noutput: {" + output + "}\nseries: [{" + rule + "}]", Map.of());
    }

    private static List<Rule> rules(Configuration configuration) {
        return configuration.rules(Progress.SILENT).all();
    }

    private static List<Estimate> estimates(Configuration configuration) throws RejectedException {
        Series series = new Series(
                SeriesNames.compose("s", "f", SeriesNames.ending(new TreeMap<>(TAGS))),
                rules(configuration).get(0));
        List<Estimate> estimates = new ArrayList<>();
        for (int step = 0; step < 40; step++) {
            series.accept(Tick.of(1 + step % 5).at(Instant.ofEpochMilli(1001L * step - 5000)), estimates::add);
        }
        return estimates;
    }

    private static EstimateFormat format(Configuration configuration) {
        return EstimateFormat.of(
                configuration,
                rules(configuration),
                configuration.outputRegistry().map(Registry::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "flat", "connect", "influx", "avro"})
    void everyFormatReadsBackAsTheSameEstimateWithItsTags(String name) throws Exception {
        try (StandInRegistry server = new StandInRegistry()) {
            Configuration configuration = configuration("format: " + name + ", registry: '" + server.url() + "'", RICH);
            EstimateFormat format = format(configuration);
            EstimateReader reader = new EstimateReader(Optional.of(server.client("")), "estimates");
            for (Estimate estimate : estimates(configuration)) {
                Map<String, String> expected = fields(estimate);
                TAGS.forEach((tag, value) -> expected.put("tags." + tag, value));
                assertThat(fields(ParsedEstimate.read(reader.json(format.write(estimate)))))
                        .isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "flat", "connect", "influx", "avro"})
    void everyFormatSaysWhichTicksAreMutedWhicheverFieldsAreChosen(String name) throws Exception {
        try (StandInRegistry server = new StandInRegistry()) {
            Configuration configuration = configuration(
                    "format: " + name + ", registry: '" + server.url() + "', fields: [observed, pit]", PLAIN + MUTE);
            EstimateFormat format = format(configuration);
            EstimateReader reader = new EstimateReader(Optional.of(server.client("")), "estimates");
            List<Long> muted = new ArrayList<>();
            for (Estimate estimate : estimates(configuration)) {
                if (ParsedEstimate.read(reader.json(format.write(estimate))).muted()) {
                    muted.add(estimate.step());
                }
            }
            assertThat(muted).containsExactly(15L, 16L);
        }
    }

    @Test
    void aMuteAddsOneColumnAtTheEndWhichIsAFlag() throws RejectedException {
        Configuration plain = configuration("", RICH);
        Configuration muting = configuration("format: connect", RICH + MUTE);
        Estimate muted = estimates(muting).get(15);
        EstimateCsv csv = new EstimateCsv(muting, rules(muting));

        assertThat(csv.header()).isEqualTo(new EstimateCsv(plain, rules(plain)).header() + ",muted");
        assertThat(csv.write(muted)).asString(UTF_8).endsWith(",true");
        assertThat(format(muting).write(muted)).asString(UTF_8).contains("{\"field\":\"muted\",\"type\":\"boolean\"");
    }

    @Test
    void tagsCalledMutedAndIncidentsKeepTheirNamesInLineProtocol() {
        assertThat(InfluxEstimates.write(
                        Map.of("tags.muted", "a", "tags.incidents", "b", "tags.step", "c", "step", 1L)))
                .asString(UTF_8)
                .isEqualTo("undercurrent,incidents=b,muted=a,tags_step=c step=1i");
    }

    private static Map<String, String> fields(Estimate estimate) {
        try {
            return new TreeMap<>(EstimateJson.flatten(EstimateJson.write(estimate)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void kafkaConnectsConverterReadsAFlatRowWithATimestamp() throws RejectedException {
        Configuration configuration = configuration("format: connect", RICH);
        Estimate last = estimates(configuration).get(39);
        try (JsonConverter converter = new JsonConverter()) {
            converter.configure(Map.of(), false);
            Struct row = (Struct) converter
                    .toConnectData("t", format(configuration).write(last))
                    .value();
            row.validate();
            assertThat(row.schema().fields())
                    .allMatch(field -> field.schema().type().isPrimitive());
            assertThat(row.getFloat64("state_level_mean"))
                    .isEqualTo(last.state().get("level").mean());
            assertThat(((Date) row.get("time")).toInstant())
                    .isEqualTo(last.time().orElseThrow());
            assertThat(row.getString("tags_host.name")).isEqualTo(TAGS.get("host.name"));
            assertThat(row.get("lostTrack")).isNull();
        }
    }

    @Test
    void newRulesWidenTheAvroSchemaAndOldRecordsStillFitIt() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            Configuration plain = configuration("format: avro, registry: '" + server.url() + "'", PLAIN);
            EstimateFormat format = format(plain);
            format.write(estimates(plain).get(0));
            format.write(estimates(configuration("", RICH)).get(39));
            List<Schema> schemas = server.posted().stream()
                    .map(text -> new Schema.Parser().parse(text))
                    .toList();
            assertThat(schemas).hasSize(2);
            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(schemas.get(1), schemas.get(0))
                            .getType())
                    .isEqualTo(SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE);
        }
    }

    @Test
    void chosenFieldsKeepTheirBitsAndTheRestIsNeitherWrittenNorComputed() throws Exception {
        Configuration few = configuration("fields: [state.*.mean, logLikelihood]", PLAIN + ", forecast: {steps: 2}");
        Estimate lean = estimates(few).get(39);
        Map<String, String> whole = EstimateJson.flatten(
                EstimateJson.write(estimates(configuration("", PLAIN)).get(39)));
        Map<String, String> written = EstimateJson.flatten(format(few).write(lean));
        written.keySet().removeIf(path -> path.startsWith("tags."));
        assertThat(written).containsOnlyKeys("series", "step", "time", "status", "state.level.mean", "logLikelihood");
        assertThat(whole).containsAllEntriesOf(written).containsKeys("state.level.mcError");
        assertThat(lean.state().get("level").mcError()).isEmpty();
        assertThat(lean.statistics()).isEmpty();
        assertThat(lean.forecast()).isEmpty();
        assertThat(ParsedEstimate.read(format(few).write(lean))
                        .state()
                        .get("level")
                        .sd())
                .isNaN();
    }

    @Test
    void anItemOfAListKeepsItsIndexAndAGlobThatTakesNothingIsReported() {
        Configuration configuration = configuration(
                "fields: [regimes.1, stat.*]",
                "model: {type: markov-chain, mean: [0, 1], sd: [1, 1], transition: [[0.9, 0.1], [0.1, 0.9]]}, filter: forward");
        List<String> notices = new ArrayList<>();
        List<Estimate> estimates = new ArrayList<>();
        new Series(
                        "s",
                        configuration
                                .entries()
                                .build(Progress.SILENT, notices::add)
                                .all()
                                .get(0))
                .accept(Tick.of(0.5), estimates::add);
        assertThat(format(configuration).write(estimates.get(0)))
                .asString(UTF_8)
                .matches(".*\"ok\",\"regimes\":\\[null,0\\.\\d+]}");
        assertThat(notices).singleElement().asString().contains("t:2", "\"stat.*\"");
    }

    /** Confluent's converter for Kafka Connect knows the logical type in milliseconds, and no other. */
    @ParameterizedTest
    @CsvSource({"'',timestamp-micros", "'timeUnit: millis,',timestamp-millis"})
    void avrosTimesAreInMicrosecondsUnlessMillisecondsAreAskedFor(String setting, String type) throws Exception {
        try (StandInRegistry server = new StandInRegistry()) {
            Configuration avro = configuration(setting + " format: avro, registry: '" + server.url() + "'", PLAIN);
            Estimate estimate = estimates(avro).get(1);
            byte[] json = new EstimateReader(Optional.of(server.client("")), "estimates")
                    .json(format(avro).write(estimate));
            assertThat(server.posted().get(0)).contains(type);
            assertThat(ParsedEstimate.read(json).time()).isEqualTo(estimate.time());
        }
    }
}
