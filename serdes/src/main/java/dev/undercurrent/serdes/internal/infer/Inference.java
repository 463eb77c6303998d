package dev.undercurrent.serdes.internal.infer;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.text.Words;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.record.Field;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the keys of {@code input} that say where the ticks are, from a sample of records or rows. */
public final class Inference {
    /** A record's tree, with the tree of its key if it has one, and the topic that it is from if there are several. */
    public record Sampled(
            Object tree, @Nullable Object key, @Nullable String topic) {}

    private static final int MOST_KINDS = 20;
    private static final int DEEPEST_LIST = 3;

    private final Choices choices;
    private final boolean fromTopic;
    private final Map<String, List<String>> where = new LinkedHashMap<>();

    /** For each row, the trees that its fields are sought in, from the innermost out. */
    private List<List<Object>> rows;

    private Inference(List<Sampled> records, boolean fromTopic, Choices choices) {
        this.choices = choices;
        this.fromTopic = fromTopic;
        rows = records.stream()
                .map(record -> {
                    Map<String, Object> around = new HashMap<>();
                    Optional.ofNullable(record.key).ifPresent(key -> around.put(FieldNames.KEY, key));
                    Optional.ofNullable(record.topic).ifPresent(topic -> around.put(FieldNames.TOPIC, topic));
                    return List.of(record.tree, around);
                })
                .toList();
    }

    /**
     * Adds to the choices.
     *
     * @throws InputException if the sample has no numbers
     */
    public static void infer(List<Sampled> records, boolean fromTopic, Choices choices) {
        new Inference(records, fromTopic, choices).infer();
    }

    private void infer() {
        unfoldLists();
        Sample sample = selectKinds();
        rows.stream().limit(1).forEach(row -> noteLists(row.get(0), List.of()));
        List<SampledField> time = TimeChoice.of(sample);
        sample.fields().stream()
                .filter(field -> !time.contains(field) && TimeChoice.holdsTimes(field))
                .forEach(field -> choices.leaveOut(field.name(), "as another time"));
        Sample rest = sample.only(field -> !time.contains(field) && !TimeChoice.holdsTimes(field));
        LabelChoice labels = isInfluxExport(rest) ? ofInfluxExport(rest) : LabelChoice.of(rest, time);
        int[] groups = rest.groups(labels.all());
        // Telegraf's fields are all measurements, and its other records have others.
        Predicate<SampledField> inFields = field ->
                field.field.path().size() == 2 && field.field.path().get(0).equals("fields");
        boolean telegraf = rest.fields().stream().anyMatch(inFields.and(SampledField::isNumeric));
        List<SampledField> measures = telegraf
                ? rest.only(inFields.and(SampledField::isNumeric)).fields()
                : MeasureChoice.of(
                        rest.only(field -> !labels.all().contains(field)
                                && !(field.name().startsWith("$")
                                        || field.field.path().get(0).equals(FieldNames.KEY))),
                        groups,
                        choices);
        if (measures.isEmpty()) {
            throw new InputException("no field holds numbers. The fields are "
                    + Words.some(sample.fields().stream()
                            .map(field -> Words.quote(field.name()))
                            .toList()));
        }
        BitSet numeric = new BitSet();
        IntStream.range(0, rest.rows())
                .filter(row -> measures.stream().anyMatch(field -> !Double.isNaN(field.number(row))))
                .forEach(row -> numeric.set(groups[row]));
        boolean single = !telegraf && measures.size() == 1 && measures.get(0).inEveryRow();
        if (single) {
            skipTextSeries(rest, labels, measures.get(0), row -> numeric.get(groups[row]));
        }
        if (!where.isEmpty()) {
            choices.choose("where", where, "Only these have measurements. The others are skipped and counted.");
        }
        chooseNames(rest, labels, single);
        choices.chooseFields(
                "time",
                names(time),
                "The time of each tick. If it is local time with no offset, add zone, such as Europe/Berlin.");
        if (single) {
            choices.chooseFields("value", names(measures), "The measurement.");
        } else {
            choices.chooseFields(
                    "fields",
                    telegraf
                            ? List.of("/fields/*")
                            : names(measures).stream().map(Glob::of).toList(),
                    "Each of these is a series of its own.");
        }
        List<String> missing = MissingChoice.of(rest, measures, row -> numeric.get(groups[row]));
        if (!missing.isEmpty()) {
            choices.choose("missing", missing, "These stand in place of a value.");
        }
    }

    private static List<String> names(List<SampledField> fields) {
        return fields.stream().map(SampledField::name).toList();
    }

    /** Makes a row of each element of a list of readings. */
    private void unfoldLists() {
        List<String> each = new ArrayList<>();
        while (each.size() < DEEPEST_LIST) {
            Map<List<String>, Integer> lists = new LinkedHashMap<>();
            rows.forEach(row -> findLists(row.get(0), List.of(), lists));
            Optional<Field> found = lists.entrySet().stream()
                    .filter(list -> 2 * list.getValue() >= rows.size())
                    .max(Map.Entry.comparingByValue())
                    .map(list -> Field.at(list.getKey()));
            if (found.isEmpty()) {
                break;
            }
            each.add(found.get().name());
            rows = rows.stream()
                    .flatMap(row -> found.get().in(row.get(0)) instanceof List<?> elements
                            ? elements.stream()
                                    .map(element -> Stream.concat(Stream.of(element), row.stream())
                                            .toList())
                            : Stream.of(row))
                    .toList();
        }
        choices.chooseFields("each", each, "Each element of this list gives ticks.");
    }

    /** Counts the elements of the lists that hold objects or tuples with a number in them. */
    private static void findLists(Object tree, List<String> path, Map<List<String>, Integer> lists) {
        if (tree instanceof Map<?, ?> object) {
            object.forEach((name, child) -> {
                if (!Tree.isScalar(child)) {
                    findLists(
                            child,
                            Stream.concat(path.stream(), Stream.of(name.toString()))
                                    .toList(),
                            lists);
                }
            });
        } else if (tree instanceof List<?> list
                && !path.isEmpty()
                && !list.isEmpty()
                && !Tree.isScalar(list.get(0))
                && hasNumber(list.get(0))) {
            lists.merge(path, list.size(), Integer::sum);
        }
    }

    /** The sample has no field for a list that is more than a tuple. */
    private void noteLists(Object tree, List<String> path) {
        if (tree instanceof Map<?, ?> object) {
            object.forEach((name, child) -> noteLists(
                    child,
                    Stream.concat(path.stream(), Stream.of(name.toString())).toList()));
        } else if (tree instanceof List<?> list && !path.isEmpty() && !Sample.isTuple(list)) {
            choices.leaveOut(Field.at(path).name(), "as a list (only that under each gives ticks)");
        }
    }

    private static boolean hasNumber(Object tree) {
        Collection<?> children =
                tree instanceof Map<?, ?> object ? object.values() : tree instanceof List<?> list ? list : null;
        return children == null
                ? Tree.isNumber(tree) || Numbers.isNumber(tree.toString())
                : children.stream().anyMatch(Inference::hasNumber);
    }

    /** The sample without the kinds of record that hold no measurement, such as heartbeats, which {@link #where} then skips. */
    private Sample selectKinds() {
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
        List<SampledField> measures = all.fields().stream()
                .filter(field -> field.isNumeric()
                        && !TimeChoice.holdsTimes(field)
                        && !field.name().startsWith("$")
                        && MeasureChoice.whyNot(field, all, new int[all.rows()]).isEmpty())
                .toList();
        IntPredicate measured = row -> measures.stream().anyMatch(field -> field.text(row) != null);
        for (SampledField field : all.fields()) {
            if (!field.isNumeric() && field.distinct() > 1 && field.distinct() <= MOST_KINDS) {
                Map<Boolean, Set<String>> kinds = IntStream.range(0, all.rows())
                        .boxed()
                        .collect(Collectors.partitioningBy(
                                measured::test,
                                Collectors.mapping(row -> requireNonNullElse(field.text(row), ""), toSet())));
                Set<String> wanted = kinds.getOrDefault(true, Set.of());
                Set<String> others = kinds.getOrDefault(false, Set.of());
                if (!wanted.isEmpty()
                        && !others.isEmpty()
                        && !wanted.contains("")
                        && Collections.disjoint(wanted, others)) {
                    return keep(field, wanted.stream().sorted().toList());
                }
            }
        }
        return all;
    }

    private Sample keep(SampledField field, List<String> kinds) {
        where.put(field.name(), kinds.stream().map(Glob::of).toList());
        return Sample.of(IntStream.range(0, rows.size())
                        .filter(row -> kinds.contains(String.valueOf(field.text(row))))
                        .mapToObj(rows::get)
                        .toList())
                .only(other -> kinds.size() > 1 || !other.name().equals(field.name()));
    }

    /** A series of words, such as a switch among sensors, would be rejected at every tick. */
    private void skipTextSeries(Sample sample, LabelChoice labels, SampledField value, IntPredicate numeric) {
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

    private static boolean isInfluxExport(Sample sample) {
        return Stream.of("_measurement", "_field", "_value")
                .allMatch(name -> sample.named(name).isPresent());
    }

    /** InfluxDB's own columns are {@code result}, {@code table} and those that start with an underscore. All others are tags. */
    private static LabelChoice ofInfluxExport(Sample sample) {
        List<SampledField> series = Stream.of("_measurement", "_field")
                .flatMap(name -> sample.named(name).stream())
                .toList();
        List<SampledField> tags = sample.only(
                        field -> field.present() > 0 && !field.name().matches("result|table|_.*"))
                .fields();
        return new LabelChoice(
                series,
                tags,
                List.of(),
                Stream.concat(series.stream(), tags.stream()).toList());
    }

    private void chooseNames(Sample sample, LabelChoice labels, boolean single) {
        Optional<SampledField> key = sample.named(FieldNames.KEY);
        List<String> tags = Stream.concat(labels.tagObjects().stream(), names(labels.tags()).stream())
                .toList();
        boolean keyed = key.isPresent()
                && labels.series().size() == 1
                && IntStream.range(0, sample.rows())
                        .allMatch(row -> Objects.equals(
                                key.get().text(row), labels.series().get(0).text(row)));
        if (keyed && single && tags.isEmpty()) {
            // With no series named here, the key names it, and no tick need be shuffled.
            return;
        }
        if (!labels.series().isEmpty()) {
            choices.chooseFields("series", names(labels.series()), "The name of the series.");
        } else if (fromTopic && (single || key.isPresent())) {
            choices.choose(
                    "series", FieldNames.TOPIC, "Neither a field nor the key names a series, so the topic does.");
        }
        choices.chooseFields("tags", tags, "These tell series of one name apart.");
    }
}
