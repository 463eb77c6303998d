package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.order.PartitionMerge;
import dev.undercurrent.engine.internal.store.MemoryStore;
import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.WindowsSnapshot;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.state.Spill;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The latest records of a changelog, sorted on disk so that those of one item lie together. A record's key there is the item's kind and name, a zero, and then
 * the record's partition, kind and number.
 */
final class SpilledState {
    /** The kind of a page of ticks that wait to be merged. The other kinds are those of {@link Saved}. */
    static final char MERGING = 'M';

    private static final int ENDING_BYTES = 1 + Integer.BYTES + 1 + Integer.BYTES;

    private final Spill spill;
    private final RuleFit fit;
    private final Consumer<String> warnings;

    SpilledState(Spill spill, RuleFit fit, Consumer<String> warnings) {
        this.spill = spill;
        this.fit = fit;
        this.warnings = warnings;
    }

    /** The kind and the name of the item that a record of the store is part of, or null if it is of none. */
    static @Nullable String itemOf(byte[] key) {
        if (Kind.SNAPSHOT.has(key) || Kind.TAIL.has(key)) {
            return Saved.SERIES + StoredFormat.name(key);
        }
        if (Kind.ASSEMBLER.has(key) || Kind.OPEN_WINDOW.has(key)) {
            return Saved.WINDOWS + StoredFormat.name(key);
        }
        if (Kind.IMPORT.has(key)) {
            String name = StoredFormat.name(key);
            return name.substring(ImportPart.prefixOf(ImportPart.keyIn(name)).length());
        }
        return Kind.RULE.has(key)
                ? Saved.RULE + StoredFormat.name(key)
                : Kind.WAITING.has(key) ? MERGING + StoredFormat.name(key) : null;
    }

    void put(String item, ConsumerRecord<byte[], byte[]> record) {
        byte[] name = item.getBytes(UTF_8);
        spill.put(
                ByteBuffer.allocate(name.length + ENDING_BYTES)
                        .put(name)
                        .put((byte) 0)
                        .putInt(record.partition())
                        .put(record.key()[0])
                        .putInt(StoredFormat.number(record.key()))
                        .array(),
                record.value());
    }

    /** The records of one item, as a store for each partition that has any. */
    private final class Item {
        final String item;
        final Map<Integer, Map<Store.Key, byte @Nullable []>> byPartition = new TreeMap<>();

        Item(String item) {
            this.item = item;
        }

        void add(byte[] key, byte[] value) {
            ByteBuffer ending = ByteBuffer.wrap(key, key.length - ENDING_BYTES + 1, ENDING_BYTES - 1);
            int partition = ending.getInt();
            byte code = ending.get();
            Kind kind = Stream.of(Kind.values())
                    .filter(each -> each.prefix()[0] == code)
                    .findAny()
                    .orElseThrow();
            byPartition
                    .computeIfAbsent(partition, any -> new HashMap<>())
                    .put(new Store.Key(StoredFormat.key(kind, ending.getInt(), name())), value);
        }

        String name() {
            return item.substring(1);
        }

        /** Of a series that was split over partitions, the copy that has got furthest. */
        Optional<Saved> read() {
            List<Saved> copies = new ArrayList<>();
            for (Map<Store.Key, byte @Nullable []> values : byPartition.values()) {
                MemoryStore store = new MemoryStore();
                store.putAll(values);
                try {
                    read(new StoredRecords(new WriteBuffer(store, () -> 0))).ifPresent(copies::add);
                } catch (InputException unknownRule) {
                    throw unknownRule;
                } catch (DamagedStateException | IllegalArgumentException e) {
                    warnings.accept("the stored state of " + Words.quote(name()) + " is damaged (" + e.getMessage()
                            + "), and is left out");
                }
            }
            if (copies.size() > 1 && copies.get(0) instanceof Saved.State) {
                warnings.accept(Words.quote(name()) + " has state in " + copies.size()
                        + " partitions, of which the latest is taken");
                copies.sort((a, b) -> ((Saved.State) a).reach().isAheadOf(((Saved.State) b).reach()) ? -1 : 0);
            }
            return copies.stream().findFirst();
        }

        /** An import that the pipeline has yet to take up stands for what it will replace. */
        private Optional<? extends Saved> read(StoredRecords records) {
            Optional<Saved.State> imported = ImportPart.join(records.importParts(name()));
            if (imported.isPresent() || item.charAt(0) == Saved.IN_TRANSIT) {
                return imported;
            }
            if (item.charAt(0) == Saved.SERIES) {
                return records.series(name(), fit::ruleOf, null)
                        .map(copy -> new Saved.OfSeries(name(), copy.ranUnder().fingerprint(), copy.snapshot()));
            }
            if (item.charAt(0) == Saved.RULE) {
                return Optional.of(new Saved.RuleJson(name(), records.getWhole(Kind.RULE, name())));
            }
            if (records.get(Kind.ASSEMBLER, 0, name()) == null) {
                return Optional.empty();
            }
            Map<Integer, byte[]> windows = new TreeMap<>();
            records.scan(
                    Kind.OPEN_WINDOW,
                    (key, value) ->
                            windows.put(StoredFormat.number(key), new StateReader(StoredFormat.open(value)).rest()));
            return Optional.of(new Saved.OfWindows(
                    name(), new WindowsSnapshot(records.getWhole(Kind.ASSEMBLER, name()), windows).toBytes()));
        }
    }

    /** Gives the visitor each item whose kind and name start with some text. */
    void forEach(String start, Consumer<Saved> visitor) {
        Deque<Item> open = new ArrayDeque<>();
        spill.scan(start.getBytes(UTF_8), (key, value) -> {
            String item = new String(key, 0, key.length - ENDING_BYTES, UTF_8);
            if (!open.isEmpty() && !open.element().item.equals(item)) {
                open.remove().read().ifPresent(visitor);
            }
            if (open.isEmpty()) {
                open.add(new Item(item));
            }
            open.element().add(key, value);
        });
        open.forEach(last -> last.read().ifPresent(visitor));
    }

    /** Gives the visitor each page of ticks that wait to be merged, with the name that they wait under. */
    void forEachWaitingPage(BiConsumer<String, byte[]> visitor) {
        spill.scan(
                String.valueOf(MERGING).getBytes(UTF_8),
                (key, page) -> visitor.accept(
                        PartitionMerge.seriesOfPage(new String(key, 1, key.length - 1 - ENDING_BYTES, UTF_8)), page));
    }
}
