package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Format;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Keeps different measurements that have one name apart, such as an OTLP metric in two scopes. Within a record that is seen, and they get tags.
 * Across records it would depend on what was read before, so there the settings must name them, and this only reports it. Safe to share between threads.
 */
final class Collisions {
    /** A tick, by its place among a record's readings. */
    record Qualified(int place, RawTick tick, List<Format.Qualifier> qualifiers) {}

    /** It compares records for this many series. */
    private static final int MAX_WATCHED = 20_000;

    private final InputMapping input;
    private final Consumer<String> notices;
    private final Map<String, Format.Qualifier> firstSeen = new ConcurrentHashMap<>();
    private final AtomicBoolean told = new AtomicBoolean();

    Collisions(InputMapping input, Consumer<String> notices) {
        this.input = input;
        this.notices = notices;
    }

    /** Renames those of a record's ticks that need it. */
    void resolve(List<Qualified> ticks, Readings readings) {
        Map<String, List<Qualified>> byName = ticks.stream().collect(Collectors.groupingBy(each -> each.tick.series()));
        byName.forEach((name, namesakes) -> {
            List<Format.Qualifier> first = namesakes.get(0).qualifiers;
            String plain = input.tagged() ? TaggedNames.withoutTags(name) : name;
            boolean named = input.distinguish().stream().anyMatch(glob -> glob.matches(plain));
            int[] telling = IntStream.range(0, first.size())
                    .filter(k -> (k == 0 && named) || splits(namesakes, k))
                    .toArray();
            if (telling.length > 0) {
                namesakes.forEach(each ->
                        readings.replace(each.place, each.tick.named(withTags(name, each.qualifiers, telling))));
            }
            if (!named && !told.get()) {
                namesakes.forEach(each -> watch(name, plain, each.qualifiers.get(0)));
            }
        });
    }

    /** Whether a qualifier tells apart any ticks that those before it do not. */
    private static boolean splits(List<Qualified> namesakes, int index) {
        return namesakes.size() > 1 && kinds(namesakes, index + 1) > kinds(namesakes, index);
    }

    private static long kinds(List<Qualified> namesakes, int qualifiers) {
        return namesakes.stream()
                .map(each -> each.qualifiers.subList(0, qualifiers))
                .distinct()
                .count();
    }

    private String withTags(String name, List<Format.Qualifier> qualifiers, int[] telling) {
        SortedMap<String, String> tags = new TreeMap<>(input.tagged() ? TaggedNames.tags(name) : Map.of());
        for (int k : telling) {
            if (!qualifiers.get(k).value().isEmpty()) {
                tags.putIfAbsent(qualifiers.get(k).tag(), qualifiers.get(k).value());
            }
        }
        return (input.tagged() ? TaggedNames.withoutTags(name) : name) + TaggedNames.ending(tags);
    }

    private void watch(String name, String plain, Format.Qualifier qualifier) {
        Format.Qualifier before =
                firstSeen.size() < MAX_WATCHED ? firstSeen.putIfAbsent(name, qualifier) : firstSeen.get(name);
        if (before != null && !before.equals(qualifier) && !told.getAndSet(true)) {
            notices.accept(
                    Words.quote(plain) + " comes with the " + qualifier.tag() + " " + Words.quote(before.value())
                            + " and with " + Words.quote(qualifier.value())
                            + ". They are told apart only in a record that has both: add the name to input.distinguish, or let `undercurrent init` list all such names");
        }
    }
}
