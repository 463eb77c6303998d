package dev.undercurrent.serdes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.undercurrent.filters.Assembler;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.Windows;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.filters.spec.WindowSpec;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedStateTest {
    /** Written by the first release that had state files, from {@link #trained}. Never change it. */
    private static final Path FIXTURE = Path.of("src/test/resources/state-file-1/all-kinds.state");

    private static final Rule RULE = Rule.builder(
                    Models.localLevel().processSd(1).noiseSd(2))
            .filter(Filters.kalman())
            .build();
    private static final Windows MINUTES =
            Windows.of(WindowSpec.of("trades", Duration.ofMinutes(1)).take("sum"));

    @TempDir
    Path folder;

    private static Tick tick(int second) {
        return Tick.of(second).at(Instant.ofEpochSecond(1_700_000_040 + second));
    }

    private static Series trained() {
        Series series = new Series("boiler", RULE);
        IntStream.range(0, 20).forEach(second -> series.accept(tick(second), any -> {}));
        return series;
    }

    private static Estimate next(Series series) {
        List<Estimate> estimates = new ArrayList<>();
        series.accept(tick(20), estimates::add);
        return estimates.get(0);
    }

    /** The series is as {@link #trained} leaves it, and the open minute has had the trades 1 and 2. */
    private static void assertGoesOn(SavedState state) {
        List<Double> sums = new ArrayList<>();
        Assembler assembler = MINUTES.assembler((name, bar) -> sums.add(bar.values()[0]));
        assembler.restore(state.windows());
        assertThat(assembler.accept("trades", tick(4))).isEmpty();
        assembler.finish();

        assertThat(state.names()).containsExactly("boiler");
        assertThat(next(state.series("boiler", RULE))).isEqualTo(next(trained()));
        assertThat(sums).containsExactly(7.0);
    }

    @Test
    void seriesAndOpenWindowsGoOnFromAFile() {
        Assembler assembler = MINUTES.assembler((name, bar) -> {});
        IntStream.of(1, 2)
                .forEach(second ->
                        assertThat(assembler.accept("trades", tick(second))).isEmpty());
        SavedState.write(folder.resolve("s"), List.of(trained()), assembler.snapshots());

        SavedState state = SavedState.read(folder.resolve("s"));

        assertGoesOn(state);
        assertThat(state.keyThatResets("boiler", RULE)).isEmpty();
        assertThat(state.keyThatResets(
                        "boiler", Rule.builder(Models.autoLevel()).build()))
                .contains("model.type");
        assertThat(state.series("other", RULE).summary().steps()).isZero();
    }

    @Test
    void theReleasedFormatIsReadWithEveryKindOfItem() {
        List<Saved> items = new ArrayList<>();
        StateFile.open(FIXTURE, Progress.SILENT).forEach("", items::add);

        assertGoesOn(SavedState.read(FIXTURE));
        assertThat(SavedState.read(FIXTURE).ticksInTransit()).isEqualTo(Map.of("boiler", List.of(tick(20))));
        assertThat(items)
                .contains(
                        new Saved.Position(new StoredPosition("ticks", 3, "id", 42)),
                        new Saved.LastRows(
                                "boiler", List.of(new Saved.RowMark(Instant.ofEpochSecond(1_700_000_059), 7))));
    }

    private void assertRefused(byte[] bytes, String words) throws IOException {
        Path file = Files.write(folder.resolve("bad"), bytes);
        assertThatThrownBy(() -> SavedState.read(file))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(file.toString(), words);
    }

    @Test
    void everyCutAndEveryChangedByteIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(FIXTURE);
        SplittableRandom random = new SplittableRandom(1);
        for (int place = 0; place < whole.length; place++) {
            assertRefused(Arrays.copyOf(whole, place), place == 0 ? "not a state file" : "cut short");
            byte[] changed = whole.clone();
            changed[place] ^= (byte) random.nextInt(1, 256);
            assertRefused(changed, place < 8 ? "not a state file" : "damaged");
        }
        assertRefused(Arrays.copyOf(whole, whole.length + 1), "after its end");
    }

    @Test
    void aNewerVersionAndAnAbsurdSizeAreNamed() throws IOException {
        for (int size : new int[] {-1, Integer.MAX_VALUE, 200 << 20}) {
            assertRefused(withInt(12, size), "states a size");
        }
        assertRefused(withInt(8, 2), "newer release");
    }

    private static byte[] withInt(int place, int value) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(FIXTURE))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(place, value)
                .array();
    }

    @Test
    void anItemWithAGoodChecksumAndWrongBytesIsReadOrRefused() {
        SplittableRandom random = new SplittableRandom(2);
        StateFile.open(FIXTURE, Progress.SILENT).forEach("", item -> {
            for (int round = 0; round < 500; round++) {
                byte[] bytes = item.toBytes();
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
                assertThat(catchThrowable(() -> {
                            if (Saved.fromBytes(bytes) instanceof Saved.State state) {
                                state.reach();
                            }
                        }))
                        .satisfiesAnyOf(
                                thrown -> assertThat(thrown).isNull(),
                                thrown -> assertThat(thrown)
                                        .isInstanceOfAny(IllegalArgumentException.class, DateTimeException.class));
            }
        });
    }

    @Test
    void thePiecesOfAnItemJoinOnlyWhenAllAreOfOneImport() {
        SplittableRandom random = new SplittableRandom(3);
        byte[] snapshot = new byte[600_000];
        random.nextBytes(snapshot);
        Saved.State item = new Saved.OfSeries("big", "rule", snapshot);
        List<ImportPart> parts = ImportPart.split(item, false).stream()
                .map(part -> ImportPart.fromBytes(part.toBytes()))
                .toList();
        ImportPart stranger = ImportPart.split(new Saved.OfSeries("big", "rule", new byte[snapshot.length]), false)
                .get(2);

        assertThat(ImportPart.join(parts).orElseThrow().toBytes()).isEqualTo(item.toBytes());
        assertThat(ImportPart.join(parts.subList(0, 2))).isEmpty();
        assertThat(ImportPart.join(List.of(parts.get(0), parts.get(1), stranger)))
                .isEmpty();
    }
}
