package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.spec.AssemblySpec;
import dev.undercurrent.filters.spec.GroupSpec;
import dev.undercurrent.filters.spec.Spec;
import dev.undercurrent.filters.spec.WindowSpec;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The windows and groups of a pipeline, as a configuration's sections {@code windows} and {@code groups} would give them. Immutable. */
public final class Windows {
    private final ZoneId zone;
    private final List<AssemblySpec<?>> entries;

    private Windows(ZoneId zone, List<AssemblySpec<?>> entries) {
        this.zone = zone;
        this.entries = entries;
    }

    /**
     * Windows and groups that follow the clock of UTC.
     *
     * @throws SettingException if one of them is wrong
     */
    public static Windows of(AssemblySpec<?>... entries) {
        Windows windows = new Windows(ZoneOffset.UTC, List.of(entries));
        windows.compile();
        return windows;
    }

    /** These with the starts of their windows, and their hours, by the clock of another zone. */
    public Windows in(ZoneId other) {
        return new Windows(other, entries);
    }

    /** The sections {@code windows} and {@code groups}, as a configuration would have them. */
    public Map<String, Object> settings() {
        return Map.of(
                AssemblyKeys.WINDOWS, settingsOf(WindowSpec.class), AssemblyKeys.GROUPS, settingsOf(GroupSpec.class));
    }

    private List<Map<String, Object>> settingsOf(Class<?> kind) {
        return entries.stream().filter(kind::isInstance).map(Spec::settings).toList();
    }

    /** The zone whose clock they follow. */
    public ZoneId zone() {
        return zone;
    }

    /** Starts to assemble ticks without Kafka. {@code next} gets each tick that is to be filtered, with the name of its series. */
    public Assembler assembler(BiConsumer<String, Tick> next) {
        return new Assembler(compile(), next);
    }

    private Assembly compile() {
        return Assembly.from(new Settings(settings()), zone);
    }
}
