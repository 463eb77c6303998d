package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.History;
import java.util.BitSet;
import java.util.List;

/**
 * One series of a file, with what is needed to run it again and to score it.
 *
 * @param arrivals its ticks in the order of their rows, which under {@code grace} is not that of the history
 * @param labelled the indices of the history's ticks that are part of a labelled incident
 */
public record RecordedSeries(History history, List<Tick> arrivals, BitSet labelled) {}
