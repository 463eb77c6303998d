package dev.undercurrent.engine.internal.order;

import dev.undercurrent.engine.internal.stage.InputProgress;
import java.util.Map;

/**
 * Per-partition watermarks, as one task sees them. A tick may be released once every input partition's watermark has passed it.
 *
 * @param partition the task's partition of the repartition topic
 * @param marks a watermark for each input partition. Whatever that partition holds that must come before a tick which the watermark covers has
 *     reached the task.
 * @param latest the last moment at which {@code marks} is known to list every input partition. No tick beyond it may go, since a new
 *     partition could hold an earlier one.
 */
public record Watermarks(SourcePartition partition, Map<SourcePartition, Watermark> marks, Watermark latest) {
    /** A time in epoch milliseconds such that all that any partition had by then has reached the task. */
    public long readUpTo() {
        return marks.values().stream().mapToLong(Watermark::at).min().orElse(InputProgress.UNKNOWN);
    }
}
