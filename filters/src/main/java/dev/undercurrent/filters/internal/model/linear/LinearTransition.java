package dev.undercurrent.filters.internal.model.linear;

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
    public void condition(double[][] from, double[][] conditionals) {
        map.means(from, conditionals);
    }
}
