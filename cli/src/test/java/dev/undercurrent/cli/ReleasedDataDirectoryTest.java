package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A whole data directory that a released version wrote: its embedded broker with the changelog and the offsets, its RocksDB stores, its
 * ids and the live page's estimates. The archive also has the configuration, and the ticks that were sent. Never change it.
 */
@Tag("slow")
class ReleasedDataDirectoryTest {
    private static final Path ARCHIVE = Path.of("src/test/resources/format-1/data-directory.zip");
    private static final String NEXT_ROW = "busy,1700000010,3\n";

    @TempDir
    Path folder;

    private void unpack() throws IOException {
        try (FileSystem archive = FileSystems.newFileSystem(ARCHIVE);
                Stream<Path> entries = Files.walk(archive.getPath("/"))) {
            for (Path entry : entries.skip(1).toList()) {
                Files.copy(entry, folder.resolve(entry.toString().substring(1)));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theServiceGoesOnFromItsStoresOrFromItsChangelogAlone(boolean withStores) throws IOException {
        unpack();
        if (!withStores) {
            Utils.delete(folder.resolve("data/state").toFile());
        }
        Path config = folder.resolve("pipeline.yaml");
        String rows = Files.readString(folder.resolve("ticks.csv"));
        List<String> expected =
                Commands.pipe(rows + NEXT_ROW, "filter", "-c", config, "-").lines();
        int port = TestPorts.next();

        try (Child service = new Child(
                folder,
                Child.quickStart(),
                "run",
                "-c",
                config,
                "--data-dir",
                folder.resolve("data"),
                "--broker-port",
                port,
                "--http-port",
                0)) {
            String url = Http.url(service);
            assertThat(Commands.pipe(
                                    "series,time,value\n" + NEXT_ROW,
                                    "send",
                                    "-c",
                                    config,
                                    "--bootstrap-servers",
                                    "127.0.0.1:" + port,
                                    "-")
                            .code())
                    .isZero();

            await().atMost(Child.PATIENCE)
                    .untilAsserted(
                            () -> assertThat(Http.get(url + "/series/busy").body())
                                    .as(service::output)
                                    .contains(expected.get(expected.size() - 1)));
            assertThat(Http.metric(url, "undercurrent_ticks_total"))
                    .as("no old tick is read again")
                    .isEqualTo(1);
            assertThat(service.output()).doesNotContain("cannot be trusted", "WARN", "ERROR");
        }
    }

    @Test
    void itsStateIsExportedAndAFileGoesOnFromThat() throws IOException {
        unpack();
        Path config = folder.resolve("pipeline.yaml");
        Path state = folder.resolve("exported.state");
        List<String> expected = Commands.pipe(
                        Files.readString(folder.resolve("ticks.csv")) + NEXT_ROW, "filter", "-c", config, "-")
                .lines();
        int port = TestPorts.next();
        try (Child broker =
                new Child(folder, Child.quickStart(), "broker", "--port", port, "--data-dir", folder.resolve("data"))) {
            broker.awaitOutput("is running");
            Commands.Result export =
                    Commands.run("state", "export", "-c", config, "--bootstrap-servers", "127.0.0.1:" + port, state);
            assertThat(export.code()).as(export.err()).isZero();
            assertThat(export.err()).doesNotContain("warning");
        }

        assertThat(Commands.pipe("series,time,value\n" + NEXT_ROW, "filter", "-c", config, "-", "--load-state", state)
                        .lines())
                .containsExactly(expected.get(expected.size() - 1));
    }
}
