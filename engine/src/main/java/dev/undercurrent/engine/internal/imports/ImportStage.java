package dev.undercurrent.engine.internal.imports;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins the pieces of saved items, and passes each item on once it is whole. Pieces wait in the store, so an item takes effect whole or not at all.
 *
 * <p>A stopped pipeline may have been given pieces straight in its changelog. Those take effect before the first input for their key, or else by a timer.
 */
public final class ImportStage<S> implements Stage<S> {
    private static final Duration PERIOD = Duration.ofMillis(100);

    private final TaskContext context;
    private final StoredRecords records;
    private final Stage<S> next;

    /** The stored names of the items that the store had when the task started. */
    private final NavigableSet<String> found = new TreeSet<>();

    private Scheduler.@Nullable Timer timer;

    public ImportStage(TaskContext context, Stage<S> next) {
        this.context = context;
        this.next = next;
        records = context.records();
        records.scan(Kind.IMPORT, (key, value) -> found.add(StoredFormat.name(key)));
        if (!found.isEmpty()) {
            timer = context.scheduler().every("import", PERIOD, this::takeFound);
        }
    }

    @Override
    public void accept(Input<S> input) {
        if (!found.isEmpty()) {
            takeFound(input instanceof Input.TimerInput ? context.assembly().keyOf(input.series()) : input.key());
        }
        if (input instanceof Input.ImportInput<S> piece) {
            take(piece.key(), piece.part());
        } else if (input instanceof Input.StateInput<S> state) {
            pass(state.key(), state.item(), state.rewinds());
        } else {
            next.accept(input);
        }
    }

    private void take(String key, ImportPart part) {
        String name = part.storedName(key);
        if (part.count() == 1) {
            join(key, List.of(part));
            return;
        }
        records.put(Kind.IMPORT, part.index(), name, part.toBytes());
        if (part.index() == part.count() - 1) {
            takeStored(key, name);
        }
    }

    /** The first pieces of an item whose last are still on their way through a topic stay in the store. */
    private void takeStored(String key, String name) {
        if (join(key, records.importParts(name))) {
            records.remove(Kind.IMPORT, name);
        }
    }

    /** Returns whether the pieces were whole. */
    private boolean join(String key, List<ImportPart> parts) {
        Optional<Saved.State> item;
        try {
            item = ImportPart.join(parts);
            item.ifPresent(Saved.State::reach);
        } catch (IllegalArgumentException | DateTimeException e) {
            context.monitor().caution("some saved state of " + Words.quote(key) + " cannot be read, and is not used");
            return true;
        }
        item.ifPresent(whole -> pass(key, whole, parts.get(0).rewinds()));
        return item.isPresent();
    }

    private void pass(String key, Saved.State item, boolean rewinds) {
        if (!(item instanceof Saved.InTransit transit)) {
            next.accept(new Input.StateInput<>(key, item, rewinds));
            return;
        }
        long now = context.scheduler().now();
        for (Saved.Passenger each : transit.ticks()) {
            next.accept(
                    each.feeds()
                            ? new Input.FeedInput<>(each.series(), key, each.tick(), now, null)
                            : new Input.WindowInput<>(each.series(), each.tick(), now));
        }
    }

    private void takeFound(String key) {
        String prefix = ImportPart.prefixOf(key);
        for (String name = found.ceiling(prefix);
                name != null && name.startsWith(prefix);
                name = found.ceiling(prefix)) {
            found.remove(name);
            takeStored(key, name);
        }
    }

    private void takeFound(long now, BooleanSupplier hasTime) {
        context.scheduler().commitSoon();
        while (!found.isEmpty()) {
            String name = requireNonNull(found.pollFirst());
            takeStored(ImportPart.keyIn(name), name);
            if (!hasTime.getAsBoolean()) {
                return;
            }
        }
        stopTimer();
    }

    private void stopTimer() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }

    @Override
    public void close() {
        stopTimer();
        next.close();
    }
}
