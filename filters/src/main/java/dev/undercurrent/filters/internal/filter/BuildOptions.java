package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SmoothingMethod;
import dev.undercurrent.filters.internal.model.Functional;
import java.util.List;
import java.util.Optional;

/**
 * What a rule is built with, beside its settings.
 *
 * @param statistics those that the user added
 * @param keepsEveryStep whether filters are to keep every step, for {@link Filter#smoothAll}
 * @param method what smooths those steps in place of the filter's own smoother
 */
public record BuildOptions(
        List<Functional> statistics, Progress progress, boolean keepsEveryStep, Optional<SmoothingMethod> method) {
    public BuildOptions(List<Functional> statistics, Progress progress, boolean keepsEveryStep) {
        this(statistics, progress, keepsEveryStep, Optional.empty());
    }

    /** For a whole series, by a method that is not the filter's own. */
    public static BuildOptions forSmoothing(SmoothingMethod method, Progress progress) {
        return new BuildOptions(List.of(), progress, true, Optional.of(method));
    }

    public static final BuildOptions PLAIN = new BuildOptions(List.of(), Progress.SILENT, false);
    public static final BuildOptions FOR_SMOOTHING = new BuildOptions(List.of(), Progress.SILENT, true);
}
