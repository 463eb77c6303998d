package dev.undercurrent.engine.internal.order;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.PendingReset;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a reset in order with its series' ticks across the repartition, which mixes the input's partitions at whatever pace each is read.
 *
 * <p>Nobody knows which partition a producer sends a series to, so the request is copied to all. It takes effect before the first tick
 * that follows its own partition's copy, or else with the last copy.
 */
public final class ResetOrder implements Stage<Envelope> {
    private static final Logger LOG = LoggerFactory.getLogger(ResetOrder.class);

    private final Map<String, List<PendingReset>> pending = new HashMap<>();
    private final StoredRecords records;
    private final Stage<Envelope> next;

    public ResetOrder(StoredRecords records, Stage<Envelope> next) {
        this.records = records;
        this.next = next;
        records.scan(StoredFormat.Kind.RESETS, (key, value) -> {
            String name = StoredFormat.name(key);
            try {
                pending.put(name, PendingReset.read(value));
            } catch (DamagedStateException e) {
                LOG.error("A stored request to reset {} is damaged, so ask again", Words.quote(name));
            }
        });
    }

    @Override
    public void accept(Input<Envelope> input) {
        Envelope envelope = input.source();
        if (envelope != null) {
            Optional<TickHeaders.ResetCopy> copy = TickHeaders.ResetCopy.in(envelope.headers());
            if (copy.isPresent()) {
                takeCopy(input, copy.get(), envelope.parcel().partition());
                return;
            }
            if (!pending.isEmpty() && pending.containsKey(input.key())) {
                resetBefore(input.key(), envelope);
            }
        }
        next.accept(input);
    }

    private void takeCopy(Input<Envelope> reset, TickHeaders.ResetCopy copy, int partition) {
        List<PendingReset> requests = new ArrayList<>(pending.getOrDefault(reset.series(), List.of()));
        PendingReset known = requests.stream()
                .filter(request -> request.id().equals(copy.id()))
                .findFirst()
                .orElse(new PendingReset(copy.id(), Set.of(), false));
        requests.remove(known);
        PendingReset request = known.arrivedFrom(partition);
        if (request.arrived().size() < copy.copies()) {
            requests.add(request);
        } else if (!request.done()) {
            next.accept(reset);
        }
        store(reset.series(), requests);
    }

    private void resetBefore(String series, Envelope tick) {
        List<PendingReset> requests = pending.getOrDefault(series, List.of());
        Predicate<PendingReset> due = request ->
                !request.done() && request.arrived().contains(tick.parcel().partition());
        if (requests.stream().anyMatch(due)) {
            next.accept(new Input.ResetInput<>(series, tick.timestamp(), tick));
            store(
                    series,
                    requests.stream()
                            .map(request -> due.test(request) ? request.asDone() : request)
                            .toList());
        }
    }

    @Override
    public void close() {
        next.close();
    }

    private void store(String name, List<PendingReset> requests) {
        if (requests.isEmpty()) {
            pending.remove(name);
            records.remove(StoredFormat.Kind.RESETS, name);
        } else {
            pending.put(name, requests);
            records.put(StoredFormat.Kind.RESETS, 0, name, PendingReset.write(requests));
        }
    }
}
