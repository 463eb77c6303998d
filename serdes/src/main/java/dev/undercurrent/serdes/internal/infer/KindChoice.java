package dev.undercurrent.serdes.internal.infer;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.internal.series.Glob;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Chooses {@code input.where}: the kinds of record that hold measurements. */
final class KindChoice {
    private static final int MOST_KINDS = 20;

    private final List<List<Object>> rows;
    private final Map<String, List<String>> where = new LinkedHashMap<>();

    KindChoice(List<List<Object>> rows) {
        this.rows = rows;
    }

    /** The sample without the kinds of record that hold no measurement, such as heartbeats, which {@link #where} then skips. */
    Sample measurements() {
        Sample all = Sample.of(rows);
        Optional<SampledField> operation = all.named("op")
                .filter(any ->
                        all.fields().stream().anyMatch(field -> field.name().startsWith("/after/")));
        if (operation.isPresent()) {
            // Debezium's change events. Updates are readings only in a table that keeps one row for each series.
            boolean updated = 2 * operation.get().counts().getOrDefault("u", 0) > all.rows();
            return keep(operation.get(), updated ? List.of("c", "r", "u") : List.of("c", "r"))
                    .only(field ->
                            field.name().startsWith("/after/") || field.name().equals("ts_ms"));
        }
        List<SampledField> measures = all.fields(field -> field.isNumeric()
                && !TimeChoice.holdsTimes(field)
                && !field.name().startsWith("$")
                && MeasureChoice.whyNot(field, all, new int[all.rows()]).isEmpty());
        // A record that lacks the list of readings gives no tick, whatever other numbers it has.
        int depth = rows.stream().mapToInt(List::size).max().orElse(0);
        IntPredicate measured =
                row -> rows.get(row).size() == depth && measures.stream().anyMatch(field -> field.text(row) != null);
        for (SampledField field : all.fields()) {
            if (!field.isNumeric() && field.distinct() > 1 && field.distinct() <= MOST_KINDS) {
                Set<String> wanted = new TreeSet<>();
                Set<String> others = new TreeSet<>();
                for (int row = 0; row < all.rows(); row++) {
                    (measured.test(row) ? wanted : others).add(requireNonNullElse(field.text(row), ""));
                }
                if (!wanted.isEmpty()
                        && !others.isEmpty()
                        && !wanted.contains("")
                        && Collections.disjoint(wanted, others)) {
                    return others.equals(Set.of("")) ? keepAny(field) : keep(field, List.copyOf(wanted));
                }
            }
        }
        return all;
    }

    private Sample keep(SampledField field, List<String> kinds) {
        where.put(field.name(), kinds.stream().map(Glob::of).toList());
        return sampleOf(row -> kinds.contains(String.valueOf(field.text(row))))
                .only(other -> kinds.size() > 1 || !other.name().equals(field.name()));
    }

    /** Only measurements have this field. It may name their devices, and a list of those would shut out any that come later. */
    private Sample keepAny(SampledField field) {
        where.put(field.name(), List.of("*"));
        return sampleOf(row -> field.text(row) != null);
    }

    private Sample sampleOf(IntPredicate kept) {
        return Sample.of(
                IntStream.range(0, rows.size()).filter(kept).mapToObj(rows::get).toList());
    }

    /** A series of words, such as a switch among sensors, would be rejected at every tick. */
    void skipTextSeries(Sample sample, LabelChoice labels, SampledField value, IntPredicate numeric) {
        if (!labels.series().isEmpty()
                && IntStream.range(0, sample.rows())
                        .anyMatch(row -> !numeric.test(row) && value.counts().containsKey(value.text(row)))) {
            SampledField name = labels.series().get(labels.series().size() - 1);
            where.put(
                    name.name(),
                    IntStream.range(0, sample.rows())
                            .filter(numeric)
                            .mapToObj(row -> Glob.of(String.valueOf(name.text(row))))
                            .distinct()
                            .toList());
        }
    }

    void addTo(Choices choices) {
        if (!where.isEmpty()) {
            choices.choose(
                    "where",
                    where,
                    "Only these had measurements in the sample. Any other, even a new one, is skipped and counted.");
        }
    }
}
