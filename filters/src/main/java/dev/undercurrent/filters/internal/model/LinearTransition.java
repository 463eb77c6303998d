package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.LinearMap;

/** A linear transition with normal noise. */
public final class LinearTransition extends GaussianTransition {
    private final LinearMap map;

    public LinearTransition(LinearMap map) {
        super(map.noise());
        this.map = map;
    }

    public LinearMap map() {
        return map;
    }

    @Override
    public void condition(double[][] from, Step step, double[][] law) {
        map.means(from, law);
    }

    @Override
    public boolean dependsOnStep() {
        return false;
    }
}
