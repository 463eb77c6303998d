package dev.undercurrent.filters.internal.filter.estimate;

import java.time.Instant;

/** Looks through a field's value for a number that is not finite. */
final class OverflowCheck implements FieldWriter {
    private boolean finite = true;

    private OverflowCheck() {}

    static <T> boolean passes(FieldType<T> type, T value) {
        OverflowCheck check = new OverflowCheck();
        type.write("", value, check);
        return check.finite;
    }

    @Override
    public void number(double value) {
        finite &= Double.isFinite(value);
    }

    @Override
    public FieldWriter key(String name) {
        return this;
    }

    @Override
    public FieldWriter openObject() {
        return this;
    }

    @Override
    public FieldWriter openList() {
        return this;
    }

    @Override
    public void closeObject() {}

    @Override
    public void closeList() {}

    @Override
    public void text(String text) {}

    @Override
    public void time(Instant time) {}

    @Override
    public void yes() {}

    @Override
    public void whole(long number) {}
}
