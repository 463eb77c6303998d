package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Chooses {@code input.distinguish}: the names that stand for several measurements, with different units or from different scopes. */
public final class CollisionChoice {
    private CollisionChoice() {}

    public static void choose(List<Inference.Sampled> records, InputMapping input, Choices choices) {
        Map<List<Object>, Format.Qualifier> firstSeen = new HashMap<>();
        Set<String> names = new TreeSet<>();
        for (Inference.Sampled record : records) {
            if (record.tree() instanceof Format.Point point
                    && !point.qualifiers().isEmpty()) {
                String name = SeriesNames.tidy(String.valueOf(point.tree().get("name")));
                Format.Qualifier own = point.qualifiers().get(0);
                if (!firstSeen
                        .computeIfAbsent(List.of(name, point.tree().getOrDefault("tags", Map.of())), any -> own)
                        .equals(own)) {
                    names.add(Glob.of(input.tagged() ? TaggedNames.escaped(name) : name));
                }
            }
        }
        if (!names.isEmpty()) {
            choices.choose(
                    "distinguish",
                    List.copyOf(names),
                    "Each of these names stands for several measurements, so it gets its unit or its scope as a tag.");
        }
    }
}
