package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import dev.undercurrent.serdes.internal.config.OutputSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Passes on only the chosen values of one estimate. An object or a list is opened only once something in it is chosen. */
final class Pruner implements FieldWriter {
    /** These say what the other values of their objects are of, and come with any of them. */
    private static final Set<String> LABELS = Set.of("smoothed.step", "smoothed.time", "forecast.steps");

    /** A path, with the answer for it and the paths below it, which are matched against the globs only once. */
    static final class Branch {
        private final OutputSettings settings;
        private final String prefix;
        private final boolean taken;
        private final Map<String, Branch> children = new ConcurrentHashMap<>();

        Branch(OutputSettings settings) {
            this.settings = settings;
            prefix = "";
            taken = false;
        }

        private Branch(OutputSettings settings, String path) {
            this.settings = settings;
            prefix = path + ".";
            taken = takes(settings, path);
        }

        Branch child(String name) {
            Branch child = children.get(name);
            return child != null ? child : children.computeIfAbsent(name, any -> new Branch(settings, prefix + name));
        }
    }

    /** An object or a list that has begun. */
    private static final class Level {
        final Branch branch;
        final boolean list;
        boolean opened;
        String key = "";
        int given;
        int passed;

        Level(Branch branch, boolean list) {
            this.branch = branch;
            this.list = list;
        }
    }

    private final List<Level> levels = new ArrayList<>();
    private final FieldWriter out;

    /** {@code out} is inside the estimate's object. */
    Pruner(Branch root, FieldWriter out) {
        this.out = out;
        levels.add(new Level(root, false));
        levels.get(0).opened = true;
    }

    /** An object whose results are not chosen is not computed, so its labels are never alone. */
    static boolean takes(OutputSettings settings, String path) {
        return LABELS.contains(path)
                || path.equals(EstimateFields.MUTED.name())
                || path.equals(EstimateFields.PARTIAL.name())
                || settings.includes(path);
    }

    private Branch next() {
        Level level = levels.get(levels.size() - 1);
        return level.branch.child(level.list ? String.valueOf(level.given++) : level.key);
    }

    /** Whether the next value is chosen. If so, the way to it has been written. */
    private boolean reach() {
        if (!next().taken) {
            return false;
        }
        for (int depth = 0; depth < levels.size(); depth++) {
            Level level = levels.get(depth);
            Level inner = depth + 1 < levels.size() ? levels.get(depth + 1) : null;
            if (inner == null || !inner.opened) {
                place(level, inner != null);
            }
            if (inner != null && !inner.opened) {
                inner.opened = true;
                FieldWriter unused = inner.list ? out.openList() : out.openObject();
            }
        }
        return true;
    }

    /** An item keeps its index, so those before it that were not chosen are written as empty. */
    private void place(Level level, boolean objects) {
        if (!level.list) {
            out.key(level.key);
            return;
        }
        while (++level.passed < level.given) {
            if (objects) {
                out.openObject().closeObject();
            } else {
                out.number(Double.NaN);
            }
        }
    }

    @Override
    public FieldWriter key(String name) {
        levels.get(levels.size() - 1).key = name;
        return this;
    }

    @Override
    public FieldWriter openObject() {
        levels.add(new Level(next(), false));
        return this;
    }

    @Override
    public void closeObject() {
        if (levels.remove(levels.size() - 1).opened) {
            out.closeObject();
        }
    }

    @Override
    public FieldWriter openList() {
        levels.add(new Level(next(), true));
        return this;
    }

    @Override
    public void closeList() {
        if (levels.remove(levels.size() - 1).opened) {
            out.closeList();
        }
    }

    @Override
    public void text(String text) {
        if (reach()) {
            out.text(text);
        }
    }

    @Override
    public void time(Instant time) {
        if (reach()) {
            out.time(time);
        }
    }

    @Override
    public void yes() {
        if (reach()) {
            out.yes();
        }
    }

    @Override
    public void whole(long number) {
        if (reach()) {
            out.whole(number);
        }
    }

    @Override
    public void number(double value) {
        if (reach()) {
            out.number(value);
        }
    }
}
