package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.state.Spill;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.jspecify.annotations.Nullable;

/** The committed state of a pipeline, running or not, as it was at one moment. It is kept on disk until it is closed. */
public final class PipelineState implements AutoCloseable {
    private final Spill spill = new Spill();
    private final SpilledState items;
    private final RuleFit fit;
    private final Predicate<String> wanted;
    private final Consumer<String> warnings;
    private final Progress progress;
    private @Nullable Transit transit;
    private int attempts;
    private List<StoredPosition> positions = List.of();
    private boolean hasRun;
    private long records;

    /** {@code wanted} is asked about the name of each series, and about the key of all windows and of ticks in transit. */
    public PipelineState(RuleFit fit, Predicate<String> wanted, Consumer<String> warnings, Progress progress) {
        this.fit = fit;
        this.wanted = wanted;
        this.warnings = warnings;
        this.progress = progress;
        items = new SpilledState(spill, fit, warnings);
    }

    /** Reads the series and the windows. {@code whole} adds the ticks in transit, and the positions in the input that go with all of those. */
    public void read(Cluster cluster, boolean whole) {
        try (KafkaConsumer<byte[], byte[]> reader = cluster.clients().strictConsumer()) {
            ChangelogCut cut =
                    new ChangelogCut(cluster, new TopicScan(reader, progress), record -> keep(record, whole));
            if (whole) {
                cut.readWithTransit(this::newTransit);

            } else {
                cut.readState();
            }
            positions = cut.inputPositions();
            hasRun = cut.hasRun();
        }
        items.forEach(String.valueOf(Saved.RULE), rule -> fit.add((Saved.RuleJson) rule));
    }

    private void keep(ConsumerRecord<byte[], byte[]> record, boolean whole) {
        String item = SpilledState.itemOf(record.key());
        if (item == null || item.isEmpty()) {
            return;
        }
        String name = item.substring(1);
        boolean kept = switch (item.charAt(0)) {
            case Saved.SERIES -> wanted.test(name);
            case Saved.WINDOWS, Saved.IN_TRANSIT -> Assembly.isId(name) && wanted.test(Assembly.keyIn(name));
            case SpilledState.MERGING -> whole;
            default -> true;
        };
        if (kept) {
            records++;
            items.put(item, record);
        }
    }

    private Consumer<ConsumerRecord<byte[], byte[]>> newTransit() {
        Transit fresh = new Transit(spill, attempts++, wanted);
        transit = fresh;
        return record -> fresh.add(
                new String(record.key(), UTF_8), Parcel.fromBytes(record.value()), record.timestamp(), record.offset());
    }

    /** Whether an instance of the pipeline has ever stored anything. */
    public boolean hasRun() {
        return hasRun;
    }

    public List<StoredPosition> positions() {
        return positions;
    }

    /** Gives the visitor the ticks in transit that an import has brought, and that the pipeline has yet to take. */
    void forEachImportedTransit(Consumer<Saved.State> visitor) {
        items.forEach(String.valueOf(Saved.IN_TRANSIT), item -> visitor.accept((Saved.State) item));
    }

    /** What the pipeline has in the place of a saved item. */
    public Optional<Saved.State> counterpartOf(Saved.State saved) {
        List<Saved.State> found = new ArrayList<>(1);
        if (records > 0) {
            items.forEach(saved.kind() + saved.name() + '\0', item -> found.add((Saved.State) item));
        }
        return found.stream().findFirst();
    }

    /** Gives the visitor its items, in an order that a state file can have, but without the positions. It may be called once. */
    public void forEach(Consumer<Saved> visitor) {
        int[] nextNumber = {0};
        for (char kind : List.of(Saved.RULE, Saved.WINDOWS, Saved.SERIES, Saved.IN_TRANSIT)) {
            items.forEach(String.valueOf(kind), item -> {
                if (item instanceof Saved.InTransit earlier) {
                    nextNumber[0] = Math.max(nextNumber[0], earlier.number() + 1);
                }
                visitor.accept(item);
            });
        }
        Transit ticks = transit;
        if (ticks != null) {
            items.forEachWaitingPage((name, page) -> addWaiting(name, page, ticks));
            ticks.forEach(nextNumber[0], visitor);
            if (ticks.others() > 0) {
                warnings.accept("a reset or an import was on its way through the pipeline, and is not in this state");
            }
        }
    }

    private void addWaiting(String name, byte[] page, Transit ticks) {
        try {
            Envelope.read(page).forEach(each -> ticks.add(name, each.parcel(), each.timestamp(), each.offset()));
        } catch (DamagedStateException e) {
            warnings.accept("some waiting ticks of " + Words.quote(name) + " are damaged, and are left out");
        }
    }

    @Override
    public void close() {
        spill.close();
    }
}
