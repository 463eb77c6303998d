package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.OutputSettings;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** What is written of each estimate: the fields that {@code output.fields} takes, and the tags that its name ends with. */
final class Selection {
    private final OutputSettings settings;
    private final boolean tagged;
    private final boolean windowed;
    private final Pruner.Branch root;

    /** The first fields, which are written whole. */
    private final FieldSequence before;

    /** Those after them of which any part may be written. */
    private final List<EstimateField<?>> chosen;

    Selection(Configuration configuration) {
        settings = configuration.output();
        tagged = configuration.input().tagged();
        windowed = !configuration.assembly().isEmpty();
        root = new Pruner.Branch(settings);
        List<EstimateField<?>> whole = settings.fields().isEmpty() ? EstimateFields.ALL : EstimateFields.HEADING;
        before = new FieldSequence(whole.stream()
                .<BiConsumer<Estimate, FieldWriter>>map(field -> (estimate, out) -> write(field, estimate, out, out))
                .toList());
        chosen = EstimateFields.ALL.stream()
                .skip(whole.size())
                .filter(field -> EstimateFields.ALWAYS.contains(field) || settings.mayInclude(field.name()))
                .toList();
    }

    boolean tagged() {
        return tagged;
    }

    /** Writes the fields of the estimate's object. */
    void write(Estimate estimate, FieldWriter out) {
        before.write(estimate, out);
        FieldWriter pruner = chosen.isEmpty() ? out : new Pruner(root, out);
        for (EstimateField<?> field : chosen) {
            write(field, estimate, out, pruner);
        }
    }

    /** A series knows only its name, so its tags are read from that, and they are never pruned. */
    @SuppressWarnings("ReferenceEquality") // Each field is one constant.
    private void write(EstimateField<?> field, Estimate estimate, FieldWriter whole, FieldWriter pruned) {
        if (field == EstimateFields.TAGS) {
            EstimateFields.TAGS
                    .type()
                    .write(field.name(), tagged ? TaggedNames.tags(estimate.series()) : estimate.tags(), whole);
        } else {
            field.write(estimate, pruned);
        }
    }

    /** Each value by its path, as a text, a whole number, a double, a time or true. A missing value is left out, and so are events and incidents. */
    Map<String, Object> flatten(Estimate estimate) {
        Flattener out = new Flattener();
        write(estimate, out);
        if (!estimate.incidents().isEmpty() || !estimate.events().isEmpty()) {
            for (EstimateField<?> field : EstimateFields.OF_EVENTS) {
                out.values()
                        .keySet()
                        .removeIf(path -> path.equals(field.name()) || path.startsWith(field.name() + "."));
            }
        }
        return out.values();
    }

    /** The path of each value but the tags that these rules' estimates can be written with. */
    List<String> paths(List<Rule> rules) {
        Stream<String> chosenPaths = Stream.concat(
                        EstimateFields.ordered(rules.stream().flatMap(rule -> rule.fields().stream())).stream(),
                        windowed ? Stream.of(EstimateFields.TICKS.name(), EstimateFields.PARTIAL.name()) : Stream.of())
                .filter(path -> Pruner.takes(settings, path));
        return Stream.concat(EstimateFields.HEADING.stream().map(EstimateField::name), chosenPaths)
                .toList();
    }
}
