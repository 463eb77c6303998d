package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import java.time.Duration;
import java.util.List;

/**
 * What a window and a group have in common. Both make a new series from the ticks of others, to whose name the rules then apply.
 *
 * @param <S> the description's own type
 */
public abstract class AssemblySpec<S extends AssemblySpec<S>> extends Spec<S> {
    AssemblySpec() {}

    /** How long a window stays open after its end, by the ticks' times. The default is not at all. */
    public final S grace(Duration time) {
        return with(AssemblyKeys.GRACE, time);
    }

    /** How long a series may go without a tick before its clock runs on with the wall clock. The default is two minutes. */
    public final S idleAfter(Duration time) {
        return with(AssemblyKeys.IDLE_AFTER, time);
    }

    /** A tick that is dated further than this after its arrival is rejected. The default is a day. */
    public final S maxAhead(Duration time) {
        return with(RuleKeys.MAX_AHEAD, time);
    }

    /** The hours outside which there are no windows, such as {@code Mon-Fri 09:30-16:00}. */
    public final S hours(String... ranges) {
        return with(AssemblyKeys.HOURS, List.of(ranges));
    }

    /** The tags that the new series keep. Series that differ only in others are brought together. */
    public final S by(String... tags) {
        return with(AssemblyKeys.BY, List.of(tags));
    }

    /** Whether the series that feed it are also filtered by themselves. */
    public final S keep(boolean keep) {
        return with(AssemblyKeys.KEEP, keep);
    }
}
