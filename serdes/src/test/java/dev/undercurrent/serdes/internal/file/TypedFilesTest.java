package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet that pyarrow has written, and GPX. */
class TypedFilesTest {
    @TempDir
    Path folder;

    private static byte[] fixture(String name) throws IOException {
        try (InputStream in = TypedFilesTest.class.getResourceAsStream("/parquet/" + name + ".parquet")) {
            return in.readAllBytes();
        }
    }

    private List<String> read(byte[] bytes, String input) throws IOException {
        return read(new FileSource(Files.write(folder.resolve("f"), bytes), Progress.SILENT), input);
    }

    private static List<String> read(Source source, String input) throws IOException {
        List<String> lines = new ArrayList<>();
        new TickFile(
                        source,
                        InputMapping.of(Configuration.mapping("input", "{" + input + "}")),
                        Mapping.Origin.ofFile(null, "f"),
                        notice -> {})
                .read(
                        new TickFile.Sink() {
                            @Override
                            public void tick(long line, String series, Tick tick) {
                                lines.add(series + " " + tick);
                            }

                            @Override
                            public void rejected(long line, String series, Rejection rejection) {
                                lines.add(line + ": " + rejection.message());
                            }

                            @Override
                            public void skipped() {
                                lines.add("skipped");
                            }
                        },
                        Progress.SILENT);
        return lines;
    }

    /** Each has two row groups of several pages. Together they have both versions of a page, Spark's times, and the delta encodings. */
    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4", "none"})
    void eachCompressionGivesTheRowsThatWereWrittenFromAFileAndFromAPipe(String name) throws IOException {
        List<String> written = IntStream.range(0, 40)
                .mapToObj(row -> "ab".charAt(row % 2) + " "
                        + Tick.of(row == 7 ? Double.NaN : row / 4.0)
                                .at(Instant.parse("2024-03-01T00:00:00Z").plusSeconds(60L * row)))
                .toList();
        assertThat(read(fixture(name), "")).isEqualTo(written);
        assertThat(read(
                        Containers.rereadable(
                                new PipeSource("stdin", new ByteArrayInputStream(fixture(name)), () -> {})),
                        ""))
                .isEqualTo(written);
    }

    @Test
    void everyKindOfColumnIsRead() throws IOException {
        assertThat(
                        read(
                                fixture("types"),
                                "time: local, zone: Europe/Berlin, series: gps.fix, value: [price, single, half, large, gps.speed, pair]"))
                .containsExactly(
                        "3d [-12.345, 21.3, 1.5, 4.294967295E9, 2.5, 1.0, NaN, 3.0] at 2024-07-01T10:00:00.000005Z");
        assertThat(read(fixture("types"), "time: [day, clock], value: half"))
                .containsExactly("f [1.5] at 2024-03-01T09:30:00Z");
    }

    @Test
    void whatCannotBeReadIsNamed() throws IOException {
        assertThatThrownBy(() -> read(fixture("brotli"), ""))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("BROTLI is not supported");
        assertThatThrownBy(() -> read(Arrays.copyOf(fixture("none"), 300), ""))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cut short");
        byte[] damaged = fixture("none");
        damaged[new String(damaged, ISO_8859_1).indexOf("\0\0\0a") + 3] = 'c';
        assertThatThrownBy(() -> read(damaged, ""))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("damaged");
    }

    private static final String TRACK = """
        <gpx version="1.1"><metadata><time>2020-01-01T00:00:00Z</time></metadata><wpt lat="1" lon="1"/><trk><trkseg>
        <trkpt lat="52.5" lon="13.4"><time>2024-03-01T09:30:00Z</time><extensions><x:Point><x:hr>%s</x:hr></x:Point></extensions></trkpt>
        <trkpt lon="13.5" lat="52.6"><ele>34</ele><time>2024-03-01T09:30:01Z</time></trkpt></trkseg></trk></gpx>""";

    @Test
    void aTracksPointsHaveTheirPositionAndTheirSensors() throws IOException {
        assertThat(read(
                        ("<?xml version=\"1.0\"?>\n" + TRACK.formatted("120")).getBytes(UTF_8),
                        "value: [lat, lon, ele, hr]"))
                .containsExactly(
                        "f [52.5, 13.4, NaN, 120.0] at 2024-03-01T09:30:00Z",
                        "f [52.6, 13.5, 34.0, NaN] at 2024-03-01T09:30:01Z");
    }

    @Test
    void noEntityIsResolved() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "31337");
        for (String entity : List.of("SYSTEM \"" + secret.toUri() + "\"", "\"31337\"")) {
            byte[] gpx = ("<!DOCTYPE gpx [<!ENTITY e " + entity + ">]>" + TRACK.formatted("&e;")).getBytes(UTF_8);
            assertThatThrownBy(() -> read(gpx, "value: hr"))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("entities");
        }
    }

    @Test
    void pandasPeriodsAreTheirStartsAndItsDurationsAreSeconds() throws IOException {
        assertThat(read(fixture("pandas"), "time: month, value: took"))
                .containsExactly("f [1.5] at 2024-03-01T00:00:00Z", "f [2.0] at 2024-04-01T00:00:00Z");
        assertThat(read(fixture("pandas"), "time: week, value: took")).startsWith("f [1.5] at 2024-03-04T00:00:00Z");
    }
}
