package dev.undercurrent.filters.spec;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;

/** A level with seasons, and with a slope, a regression and an autoregression if you ask for them. */
public final class StructuralSpec extends ModelSpec<StructuralSpec> {
    StructuralSpec() {}

    /** The standard deviation of the level's change in one step. */
    public StructuralSpec processSd(double value) {
        return with("processSd", value);
    }

    /** The standard deviation of the observation noise. */
    public StructuralSpec noiseSd(double value) {
        return with("noiseSd", value);
    }

    /** Makes the observation noise Student's t. */
    public StructuralSpec degreesOfFreedom(double value) {
        return with("degreesOfFreedom", value);
    }

    /** Makes the observations Poisson counts, whose log-rate the parts add up to. There is then no noiseSd. */
    public StructuralSpec counts(boolean value) {
        return with("counts", value);
    }

    /** Adds a slope, which changes by this much in one step. */
    public StructuralSpec slopeSd(double value) {
        return with("slopeSd", value);
    }

    /** The seasons, shortest first. If you never call this, a fit finds them. */
    public StructuralSpec seasons(SeasonSpec... seasons) {
        return with("seasons", seasons);
    }

    /** The time zone whose clock a season of a day or a week follows. */
    public StructuralSpec zone(ZoneId zone) {
        return with("zone", zone.getId());
    }

    /** Adds a coefficient with each of these names, for the tick's inputs in their order. Each changes by {@code sd} in one step. */
    public StructuralSpec regression(double sd, String... inputs) {
        return with("regression", Map.of("sd", sd, "inputs", List.of(inputs)));
    }

    /** Adds a disturbance that fades: x′ = phi·x + sd·U. */
    public StructuralSpec autoregression(double phi, double sd) {
        return with("autoregression", Map.of("phi", phi, "sd", sd));
    }

    /** The level at which a simulation starts. A filter starts at the first value. */
    public StructuralSpec initialMean(double value) {
        return with("initialMean", value);
    }

    /** The prior's standard deviation for the level, the slope and the seasons. */
    public StructuralSpec initialSd(double value) {
        return with("initialSd", value);
    }
}
