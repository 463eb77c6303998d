package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.TimePattern;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Finds a file's times by what its columns or fields hold, where neither the settings nor the usual names say. */
final class TimeSearch {
    private TimeSearch() {}

    /**
     * The only column of times, followed by the only column of times of day if its dates need one. It is empty if there is none, or
     * a choice, and {@code notices} hears of the result either way.
     *
     * @param unused the columns that have no other part to play
     * @param severalSeries whether the rows are split into series, so that all of the first may share one time
     */
    static List<TimeCells> among(
            List<TimeCells> unused, InputMapping input, boolean severalSeries, Consumer<String> notices) {
        List<TimeCells> clocks = only(unused, TimeCells::isClock);
        Predicate<TimeCells> takesClock = cells -> clocks.size() == 1 && cells.isDateAlone() && cells.repeats();
        List<TimeCells> moving = only(unused, cells -> !cells.isConstant() || severalSeries || takesClock.test(cells));
        List<TimeCells> certain = only(moving, cells -> cells.holdsTimes() || fitsPattern(cells, input));
        List<TimeCells> times = certain.isEmpty() ? only(moving, TimeCells::isEvenCount) : certain;
        if (times.size() > 1) {
            notices.accept(names(times) + " each hold times, so none is used: choose one with input.time or --time");
            return List.of();
        }
        if (times.isEmpty()) {
            return times;
        }
        List<TimeCells> found = takesClock.test(times.get(0)) ? List.of(times.get(0), clocks.get(0)) : times;
        notices.accept("the time is taken from " + names(found) + ", as nothing else holds times");
        return found;
    }

    /** Any number fits a format that counts, so only a pattern is evidence. */
    private static boolean fitsPattern(TimeCells cells, InputMapping input) {
        return input.timeFormat()
                .filter(format -> format instanceof TimePattern && cells.fits(format))
                .isPresent();
    }

    private static List<TimeCells> only(List<TimeCells> columns, Predicate<TimeCells> kind) {
        return columns.stream().filter(kind).toList();
    }

    private static String names(List<TimeCells> columns) {
        return columns.stream().map(cells -> Words.quote(cells.name())).collect(Collectors.joining(" and "));
    }
}
