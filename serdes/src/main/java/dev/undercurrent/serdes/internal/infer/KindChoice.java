package dev.undercurrent.serdes.internal.infer;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.Condition;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses {@code input.where}: the kinds of record that hold measurements. */
final class KindChoice {
    private static final int MOST_KINDS = 20;

    private final List<List<Object>> rows;
    private final Map<String, Object> where = new LinkedHashMap<>();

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
            List<String> operations = updated ? List.of("c", "r", "u") : List.of("c", "r");
            where.put(operation.get().name(), operations);
            return sampleOf(row ->
                            operations.contains(String.valueOf(operation.get().text(row))))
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
                    exclude(field, others);
                    // A field that has one word for all measurements says what kind of record it is, and names no
                    // series.
                    return sampleOf(row -> wanted.contains(String.valueOf(field.text(row))))
                            .only(other -> wanted.size() > 1
                                    || others.equals(Set.of(""))
                                    || !other.name().equals(field.name()));
                }
            }
        }
        return all;
    }

    /** Leaves out the records with these texts in a field, of which the empty one stands for its absence. A list of those to keep would shut out any that come later. */
    private void exclude(SampledField field, Set<String> texts) {
        List<String> globs =
                texts.stream().filter(text -> !text.isEmpty()).map(Glob::of).toList();
        Map<String, Object> condition = new LinkedHashMap<>();
        if (where.get(field.name()) instanceof Map<?, ?> earlier) {
            earlier.forEach((key, value) -> condition.put(key.toString(), value));
        }
        if (texts.contains("")) {
            condition.put(Condition.IS, "*");
        }
        if (!globs.isEmpty()) {
            condition.merge(
                    Condition.NOT,
                    globs,
                    (before, more) -> Stream.concat(((List<?>) before).stream(), globs.stream())
                            .toList());
        }
        where.put(field.name(), condition);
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
            Set<String> words = new TreeSet<>();
            IntStream.range(0, sample.rows())
                    .filter(numeric.negate())
                    .forEach(row -> words.add(String.valueOf(name.text(row))));
            IntStream.range(0, sample.rows())
                    .filter(numeric)
                    .forEach(row -> words.remove(String.valueOf(name.text(row))));
            if (!words.isEmpty()) {
                exclude(name, words);
            }
        }
    }

    void addTo(Choices choices) {
        if (!where.isEmpty()) {
            choices.choose(
                    "where",
                    where,
                    "This leaves out the records that had no measurements in the sample. They are skipped and counted.");
        }
    }
}
