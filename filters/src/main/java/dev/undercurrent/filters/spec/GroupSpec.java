package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import java.time.Duration;
import java.util.List;

/** Joins several series into one, whose ticks have each member as of the end of a window. */
public final class GroupSpec extends AssemblySpec<GroupSpec> {
    GroupSpec() {}

    /** A group with a tick for each window of this length. Its {@code values} are the names of series, without their tags. */
    public static GroupSpec of(String name, Duration every, String... values) {
        return new GroupSpec()
                .with(AssemblyKeys.NAME, name)
                .with(AssemblyKeys.EVERY, every)
                .with(AssemblyKeys.VALUES, List.of(values));
    }

    /** The members that drive the model, and are not observed by it. */
    public GroupSpec inputs(String... members) {
        return with(AssemblyKeys.INPUTS, List.of(members));
    }

    /** How old, at the end of a window, a member's value from an earlier window may be. By default none is used. */
    public GroupSpec maxAge(Duration age) {
        return with(AssemblyKeys.MAX_AGE, age);
    }
}
