package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.FieldUnits;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.Unit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Finds the unit of each field whose cells have one, from a file's first rows. */
final class UnitSurvey {
    private final FieldUnits given;

    /** For each field, its first text, and the first that has a unit. */
    private final Map<String, List<String>> firsts = new LinkedHashMap<>();

    /** For each field, the first unit of each series. A long table has one field for series that measure different things. */
    private final Map<String, Map<String, Unit>> bySeries = new LinkedHashMap<>();

    UnitSurvey(InputMapping input) {
        given = new FieldUnits(input.units(), input.feed(), true);
    }

    void add(RawTick tick) {
        for (int c = 0; c < tick.values().size(); c++) {
            String text = tick.values().get(c).toString();
            String field = given.ofValue(tick, c);
            add(field, text);
            if (tick.values().size() == 1 && Unit.isQuantity(text)) {
                bySeries.computeIfAbsent(field, any -> new LinkedHashMap<>())
                        .putIfAbsent(tick.series(), Unit.ofColumn(List.of(text)).orElseThrow());
            }
        }
        for (int c = 0; c < tick.inputs().size(); c++) {
            add(given.ofInput(c), tick.inputs().get(c).toString());
        }
    }

    private void add(String field, String text) {
        List<String> texts = firsts.computeIfAbsent(field, any -> new ArrayList<>(2));
        if (texts.isEmpty() ? !Numbers.isMissing(text) : texts.size() == 1 && Unit.isQuantity(text)) {
            texts.add(text);
        }
    }

    FieldUnits decide(Consumer<String> notices) {
        Map<String, Unit> units = new LinkedHashMap<>(given.byField());
        bySeries.forEach((field, own) -> {
            if (given.of(field) == null
                    && own.values().stream().map(Unit::kind).distinct().count() > 1) {
                units.putAll(own);
                firsts.remove(field);
                notices.accept(
                        "the cells of " + Words.quote(field)
                                + " have units of several kinds, so each series is converted to the unit of its first row. To choose others, set input.units");
            }
        });
        firsts.forEach((field, texts) -> Unit.ofColumn(texts)
                .filter(any -> given.of(field) == null && texts.stream().anyMatch(Unit::isQuantity))
                .ifPresent(unit -> {
                    units.put(field, unit);
                    notices.accept("the cells of " + Words.quote(field)
                            + " have units, and are converted to the first row's, which is " + unit.symbol()
                            + ". To choose another, set input.units");
                }));
        return new FieldUnits(units, given.feed(), true);
    }
}
