package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.OutOfDomain;
import java.util.Arrays;

/**
 * An exception that a step threw, most likely in your own model or statistic. If every particle leaves the domain of
 * an equation, the cause names that, and the tick is not rejected: it ends as an outlier, or restarts the series.
 *
 * @param series the series' name
 * @param tick the tick that it was taking
 * @param cause what was thrown
 * @param restarted false if the tick is rejected and the series is as it was; true if the tick had been held under
 *     {@code grace}, and so ends as an estimate with status {@link Status#RESET}
 */
public record StepFailure(String series, Tick tick, Throwable cause, boolean restarted) {
    /** One line for a log, which says where the exception was thrown. */
    public String message() {
        StackTraceElement[] trace = cause.getStackTrace();
        return "A step of " + Words.quote(series) + " failed on the value " + Arrays.toString(tick.values())
                + tick.time().map(time -> " at " + time).orElse("")
                + (restarted ? ", so the series starts afresh: " : ": ")
                + (cause instanceof OutOfDomain ? cause.getMessage() : Words.quote(cause.toString()))
                + (trace.length > 0 ? ", thrown in " + Words.printable(trace[0].toString()) : "");
    }
}
