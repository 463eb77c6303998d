package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the keys of {@code input} that say where the ticks are, from a sample of records or rows. */
public final class Inference {
    /** A record's tree, with the tree of its key if it has one, and the topic that it is from if there are several. */
    public record Sampled(
            Object tree, @Nullable Object key, @Nullable String topic) {
        /** The trees that its fields are sought in, from the innermost out. */
        private List<Object> scopes() {
            Map<String, Object> around = new HashMap<>();
            Optional.ofNullable(key).ifPresent(own -> around.put(FieldNames.KEY, own));
            Optional.ofNullable(topic).ifPresent(own -> around.put(FieldNames.TOPIC, own));
            return List.of(tree, around);
        }
    }

    private Inference() {}

    /**
     * Adds to the choices.
     *
     * @throws InputException if the sample has no numbers
     */
    public static void infer(List<Sampled> records, boolean fromTopic, Choices choices) {
        List<List<Object>> rows =
                ListChoice.unfold(records.stream().map(Sampled::scopes).toList(), choices);
        KindChoice kinds = new KindChoice(rows);
        Sample sample = kinds.measurements();
        rows.stream().limit(1).forEach(row -> ListChoice.noteOthers(row.get(0), choices));
        List<SampledField> time = TimeChoice.of(sample);
        sample.fields(field -> !time.contains(field) && TimeChoice.holdsTimes(field))
                .forEach(field -> choices.leaveOut(field.name(), "as another time"));
        Sample rest = sample.only(field -> !time.contains(field) && !TimeChoice.holdsTimes(field));
        LabelChoice labels = LabelChoice.of(rest, time);
        int[] groups = rest.groups(labels.all());
        // Telegraf's fields are all measurements, and its other records have others.
        List<SampledField> inFields = rest.fields(field -> field.isNumeric()
                && field.path().size() == 2
                && field.path().get(0).equals("fields"));
        boolean telegraf = !inFields.isEmpty();
        Sample unlabelled = rest.only(field -> !labels.all().contains(field)
                && !field.name().startsWith("$")
                && !field.path().get(0).equals(FieldNames.KEY));
        List<SampledField> measures = telegraf ? inFields : MeasureChoice.of(unlabelled, groups, choices);
        if (sample.fields().isEmpty()) {
            throw new InputException(
                    "no field holds numbers, as no record has any field that can be read. JSON must have a record on each line, or start with a line that has only its opening bracket");
        }
        if (measures.isEmpty()) {
            throw new InputException("no field holds numbers. The fields are "
                    + Words.some(sample.fields().stream()
                            .map(field -> Words.quote(field.name()))
                            .toList())
                    + (sample.fields().stream().anyMatch(MeasureChoice::isBase64) ? Numbers.BASE64_ADVICE : ""));
        }
        BitSet numeric = new BitSet();
        IntStream.range(0, rest.rows())
                .filter(row -> measures.stream().anyMatch(field -> !Double.isNaN(field.number(row))))
                .forEach(row -> numeric.set(groups[row]));
        boolean single = !telegraf && measures.size() == 1 && measures.get(0).inEveryRow();
        if (single) {
            kinds.skipTextSeries(rest, labels, measures.get(0), row -> numeric.get(groups[row]));
        }
        kinds.addTo(choices);
        chooseNames(rest, labels, single, fromTopic, choices);
        choices.chooseFields(
                "time",
                names(time),
                "The time of each tick. If it is local time with no offset, add zone, such as Europe/Berlin.");
        TimeChoice.zone(sample, time)
                .ifPresent(zone -> choices.choose("zone", zone, "The records name the zone of their times."));
        if (single) {
            choices.chooseFields("value", names(measures), "The measurement.");
        } else {
            List<String> globs = telegraf
                    ? List.of("/fields/*")
                    : names(measures).stream().map(Glob::of).toList();
            choices.chooseFields("fields", globs, "Each of these is a series of its own.");
        }
        Map<String, String> units = new LinkedHashMap<>();
        measures.forEach(field ->
                field.unit().ifPresent(unit -> units.put(SeriesNames.tidy(field.field.leaf()), unit.symbol())));
        if (!units.isEmpty()) {
            choices.choose("units", units, "Cells have units, and are converted to these.");
        }
        List<String> missing = MissingChoice.of(rest, measures, row -> numeric.get(groups[row]));
        if (!missing.isEmpty()) {
            choices.choose("missing", missing, "These stand in place of a value.");
        }
    }

    private static List<String> names(List<SampledField> fields) {
        return fields.stream().map(SampledField::name).toList();
    }

    private static void chooseNames(
            Sample sample, LabelChoice labels, boolean single, boolean fromTopic, Choices choices) {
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
