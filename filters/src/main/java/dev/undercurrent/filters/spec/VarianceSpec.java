package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;

/** The estimator of a particle filter's Monte Carlo error. */
public final class VarianceSpec extends Spec<VarianceSpec> {
    VarianceSpec() {}

    /** Groups particles by an ancestor, and chooses how far back by itself. */
    public static VarianceSpec adaptiveLag() {
        return new VarianceSpec().with("type", "adaptive-lag");
    }

    /** Groups them by an ancestor at a given lag. */
    public static VarianceSpec fixedLag() {
        return new VarianceSpec().with("type", "fixed-lag");
    }

    /** Groups them by their first ancestor, which suits short series only. */
    public static VarianceSpec chanLai() {
        return new VarianceSpec().with("type", "chan-lai");
    }

    /** Follows pairs of particles by backward sampling, in O(N²). */
    public static VarianceSpec paris() {
        return new VarianceSpec().with("type", "paris");
    }

    /** The exact form of {@link #paris}, in O(N³). */
    public static VarianceSpec backward() {
        return new VarianceSpec().with("type", "backward");
    }

    /** No estimate of the error. */
    public static VarianceSpec none() {
        return new VarianceSpec().with("type", "none");
    }

    /** For {@link #fixedLag}, how many resamplings back the ancestors lie. */
    public VarianceSpec lag(int value) {
        return with(RuleKeys.VARIANCE_LAG, value);
    }

    /** For {@link #paris}, the backward draws for each particle. */
    public VarianceSpec draws(int value) {
        return with(RuleKeys.VARIANCE_DRAWS, value);
    }

    /** Adds the error of the smoothed state, in O(N²). */
    public VarianceSpec smoothed(boolean value) {
        return with(RuleKeys.SMOOTHED, value);
    }
}
