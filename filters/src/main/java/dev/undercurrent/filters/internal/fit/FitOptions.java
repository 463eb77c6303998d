package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import java.util.Set;

/**
 * How a fit is to be made.
 *
 * @param fixed the parameters to hold at their given values
 * @param draws the length of a chain of posterior draws, or 0 for the maximum of the likelihood
 * @param tempers whether the draws come from tempering, and not from one chain
 * @param chooses whether the user named only a model, so that the fit chooses its optional parts and its filter
 */
public record FitOptions(Set<String> fixed, int draws, boolean tempers, boolean chooses, Progress progress) {
    public static final FitOptions MAXIMUM_LIKELIHOOD = new FitOptions(Set.of(), 0, false, false, Progress.SILENT);

    public static final int MIN_DRAWS = 100;
    public static final int MAX_DRAWS = 10_000_000;
}
