package dev.undercurrent.serdes.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Tick;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class StoredFormatTest {
    @Property(tries = 12, seed = "1")
    void bytesOfAnySizeComeBackFromRecordsThatKafkaTakes(
            @ForAll @IntRange(max = 3) int parts, @ForAll @IntRange(min = -1, max = 1) int extra) {
        byte[] whole = new byte[Math.max(0, parts * StoredFormat.PART_BYTES + extra)];
        new SplittableRandom(parts).nextBytes(whole);
        List<byte[]> records = StoredFormat.split(whole);
        assertThat(records).allMatch(record -> record.length < 1_000_000);
        assertThat(Arrays.equals(StoredFormat.join(records.get(0), records::get), whole))
                .isTrue();
    }

    @Property(tries = 300, seed = "2")
    void anyFlippedBitIsDamageAndNeverANewerFormat(@ForAll @IntRange(max = 100_000) int bit) {
        StoredSeries.Page page = new StoredSeries.Page(
                3, List.of(Optional.of(Tick.of(1, Double.NaN).at(Instant.EPOCH).numbered(-1)), Optional.empty()));
        byte[] value = StoredSeries.append(
                StoredSeries.append(StoredSeries.newPage(3), page.entries().get(0)),
                page.entries().get(1));
        assertThat(StoredSeries.readPage(value)).isEqualTo(page);
        value[bit / 8 % value.length] ^= (byte) (1 << bit % 8);
        assertThatThrownBy(() -> StoredSeries.readPage(value)).isInstanceOf(DamagedStateException.class);
    }

    @Test
    void partsOfDifferentSnapshotsDoNotPassAsOne() {
        byte[] whole = new byte[StoredFormat.PART_BYTES + 1];
        List<byte[]> older = StoredFormat.split(whole);
        whole[StoredFormat.PART_BYTES] = 1;
        assertThatThrownBy(() -> StoredFormat.join(StoredFormat.split(whole).get(0), older::get))
                .isInstanceOf(DamagedStateException.class);
    }

    @Test
    void aStoredPositionAndPendingResetsKeepTheirBytes() {
        StoredPosition position = new StoredPosition("ticks", 3, "id", 258);
        List<PendingReset> resets =
                List.of(new PendingReset("a", Set.of(2), true), new PendingReset("b", Set.of(0), false));
        HexFormat hex = HexFormat.of();

        assertThat(hex.formatHex(position.key())).isEqualTo("50" + "03000000" + "7469636b73");
        assertThat(hex.formatHex(position.value())).endsWith("01" + "020000006964" + "0201000000000000");
        assertThat(StoredPosition.read(position.key(), position.value())).isEqualTo(position);
        assertThat(hex.formatHex(PendingReset.write(resets)))
                .endsWith("01" + "0100000061" + "01" + "0100000002000000" + "0100000062" + "00" + "0100000000000000");
        assertThat(PendingReset.read(PendingReset.write(resets))).isEqualTo(resets);
    }
}
