package dev.undercurrent.filters.internal.filter.offline;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Step;
import java.util.List;

/** A smoother that needs all of a series' steps at once. */
public interface OfflineSmoother {
    /**
     * The report of each step given all of them, oldest first.
     *
     * @param latest the filter's report of the last step
     */
    List<Report> smooth(List<Step> steps, Report latest, Rng random);
}
