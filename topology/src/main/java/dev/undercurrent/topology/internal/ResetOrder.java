package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.PendingReset;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a reset in order with its series' ticks across the repartition, which mixes the input's partitions at whatever pace each is read.
 *
 * <p>Nobody knows which partition a producer sends a series to, so the request is copied to all. It takes effect before the first tick
 * that follows its own partition's copy, or else with the last copy.
 */
final class ResetOrder implements Processor<String, Parcel, String, Parcel> {
    private static final Logger LOG = LoggerFactory.getLogger(ResetOrder.class);

    private final Map<String, List<PendingReset>> pending = new HashMap<>();
    private ProcessorContext<String, Parcel> context;
    private Records records;

    @Override
    public void init(ProcessorContext<String, Parcel> taskContext) {
        context = taskContext;
        records = Records.of(context, ServiceTopology.STORE);
        pending.clear();
        records.scan(StoredFormat.Kind.RESETS, (name, value) -> {
            try {
                pending.put(name, PendingReset.read(value));
            } catch (DamagedStateException e) {
                LOG.error("A stored request to reset {} is damaged, so ask again", Words.quote(name));
            }
        });
    }

    @Override
    public void process(Record<String, Parcel> record) {
        Optional<TickHeaders.ResetCopy> copy = TickHeaders.ResetCopy.in(record.headers());
        if (copy.isPresent()) {
            takeCopy(record, copy.get());
            return;
        }
        if (!pending.isEmpty() && pending.containsKey(record.key())) {
            resetBefore(record);
        }
        context.forward(record);
    }

    private void takeCopy(Record<String, Parcel> record, TickHeaders.ResetCopy copy) {
        List<PendingReset> requests = new ArrayList<>(pending.getOrDefault(record.key(), List.of()));
        PendingReset known = requests.stream()
                .filter(request -> request.id().equals(copy.id()))
                .findFirst()
                .orElse(new PendingReset(copy.id(), Set.of(), false));
        requests.remove(known);
        PendingReset request = known.arrivedFrom(record.value().partition());
        if (request.arrived().size() < copy.copies()) {
            requests.add(request);
        } else if (!request.done()) {
            context.forward(record);
        }
        store(record.key(), requests);
    }

    private void resetBefore(Record<String, Parcel> tick) {
        List<PendingReset> requests = pending.getOrDefault(tick.key(), List.of());
        Predicate<PendingReset> due = request ->
                !request.done() && request.arrived().contains(tick.value().partition());
        if (requests.stream().anyMatch(due)) {
            context.forward(tick.withHeaders(new RecordHeaders().add(TickHeaders.header(TickHeaders.RESET, true))));
            store(
                    tick.key(),
                    requests.stream()
                            .map(request -> due.test(request) ? request.asDone() : request)
                            .toList());
        }
    }

    private void store(String name, List<PendingReset> requests) {
        if (requests.isEmpty()) {
            pending.remove(name);
            records.remove(StoredFormat.Kind.RESETS, name, (key, value) -> {});
        } else {
            pending.put(name, requests);
            records.put(StoredFormat.Kind.RESETS, 0, name, PendingReset.write(requests));
        }
    }
}
