package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects one estimate's values by their paths, such as {@code state.level.mean} and {@code pit.0}. */
final class Flattener implements FieldWriter {
    /** An object or a list that has begun. */
    private static final class Level {
        final String prefix;
        final boolean list;
        int items;

        Level(String prefix, boolean list) {
            this.prefix = prefix;
            this.list = list;
        }
    }

    private final Map<String, Object> values = new LinkedHashMap<>();
    private final Deque<Level> levels = new ArrayDeque<>(List.of(new Level("", false)));
    private String key = "";

    Map<String, Object> values() {
        return values;
    }

    private String next() {
        Level level = levels.element();
        return level.list ? level.prefix + level.items++ : level.prefix + key;
    }

    @Override
    public FieldWriter key(String name) {
        key = name;
        return this;
    }

    @Override
    public FieldWriter openObject() {
        levels.push(new Level(next() + ".", false));
        return this;
    }

    @Override
    public void closeObject() {
        levels.pop();
    }

    @Override
    public FieldWriter openList() {
        levels.push(new Level(next() + ".", true));
        return this;
    }

    @Override
    public void closeList() {
        levels.pop();
    }

    @Override
    public void text(String text) {
        values.put(next(), text);
    }

    @Override
    public void time(Instant time) {
        values.put(next(), time);
    }

    @Override
    public void yes() {
        values.put(next(), true);
    }

    @Override
    public void whole(long number) {
        values.put(next(), number);
    }

    @Override
    public void number(double value) {
        String path = next();
        if (!Double.isNaN(value)) {
            values.put(path, value);
        }
    }
}
