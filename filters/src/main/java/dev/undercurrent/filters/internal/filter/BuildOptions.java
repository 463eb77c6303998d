package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.model.Functional;
import java.util.List;

/**
 * What a rule is built with, beside its settings.
 *
 * @param statistics those that the user added
 * @param keepsEveryStep whether filters are to keep every step, for {@link Filter#smoothAll}
 */
public record BuildOptions(List<Functional> statistics, Progress progress, boolean keepsEveryStep) {
    public static final BuildOptions PLAIN = new BuildOptions(List.of(), Progress.SILENT, false);
    public static final BuildOptions FOR_SMOOTHING = new BuildOptions(List.of(), Progress.SILENT, true);
}
