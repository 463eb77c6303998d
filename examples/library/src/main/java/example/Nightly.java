package example;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.serdes.SavedState;
import java.nio.file.Path;
import java.util.List;

/** A series that outlives its program. */
public final class Nightly {
    private Nightly() {}

    /** Saves the series "boiler" to a file, and returns it as the next run would find it. */
    public static Series carry(Series boiler, Rule rule, Path file) {
        SavedState.write(file, List.of(boiler));
        Series restored = SavedState.read(file).series("boiler", rule);
        return restored;
    }
}
