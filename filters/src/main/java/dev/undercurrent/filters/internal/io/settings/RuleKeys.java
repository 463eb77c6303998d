package dev.undercurrent.filters.internal.io.settings;

import dev.undercurrent.filters.internal.math.Range;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The keys of a rule and of its sections. The Java builders set them and the compiler reads them, so both have each name, type,
 * default and check from here. The keys within {@code model} and {@code filter} differ from type to type, and each type declares its own.
 */
public final class RuleKeys {
    /** The most steps that a rule may look back or ahead. */
    private static final int MAX_LAG = 1000;

    public static final Key<String> MATCH = new Key<>("match", (rule, key) -> rule.text(key, "*"));
    public static final Key<String> GROUP = new Key<>("group", Settings::text);
    public static final Key<Long> SEED =
            new Key<>("seed", (rule, key) -> rule.whole(key, Long.MIN_VALUE, Long.MAX_VALUE, 0));
    public static final Key<Boolean> EXPECTED = new Key<>("expected", Settings::option);

    /** An exact filter that has followed a jump of fifty standard deviations is back on track in fewer ticks than the default. */
    public static final Key<Integer> RESET_AFTER_LOST = Key.integer("resetAfterLost", 0, Integer.MAX_VALUE, 20);

    public static final Key<Duration> INTERVAL = new Key<>("interval", Settings::duration);
    public static final Key<Duration> GRACE = new Key<>("grace", Settings::duration);
    public static final Key<Integer> MAX_HELD = Key.integer("maxHeld", 1, 100_000, 10_000);
    public static final Key<Duration> MAX_AHEAD =
            new Key<>("maxAhead", (rule, key) -> rule.duration(key, Duration.ofDays(1)));
    public static final Key<Duration> EXPIRE_AFTER = new Key<>("expireAfter", Settings::duration);

    /** A list of mappings, which {@code Mute} reads. */
    public static final Key<Object> MUTE =
            new Key<>("mute", (rule, key) -> rule.require(key, "list the times of planned work"));

    public static final Key<Map<String, ?>> MODEL = Key.section("model");
    public static final Key<Map<String, ?>> FILTER = Key.section("filter");
    public static final Key<Map<String, ?>> PRIOR = Key.section("prior");

    private static final Range DEVIATIONS_OR_PROBABILITY = new Range(
            x -> (x >= 1 && x <= 30) || (x >= 1e-190 && x < 0.5),
            "be a number of standard deviations from 1 to 30, or a probability such as 1e-6");
    public static final Key<Double> THRESHOLD = Key.number("threshold", DEVIATIONS_OR_PROBABILITY, 6);
    public static final Key<Integer> RESET_AFTER = Key.integer("resetAfter", 1, Integer.MAX_VALUE, 5);
    public static final Key<Map<String, ?>> OUTLIERS = Key.section("outliers", THRESHOLD, RESET_AFTER);

    public static final Range PROBABILITY =
            new Range(p -> p >= 1e-9 && p <= 1 - 1e-9, "lie between 0 and 1, at least 1e-9 from both");
    public static final Key<Integer> STEPS = Key.integer("steps", 1, MAX_LAG, 1);
    public static final Key<List<Double>> QUANTILES =
            new Key<>("quantiles", (section, key) -> section.numbers(key, 0, PROBABILITY));
    public static final Key<Double> BELOW = Key.number("below", Range.ANY);
    public static final Key<Double> ABOVE = Key.number("above", Range.ANY);
    public static final Key<List<Double>> SHORTFALL =
            new Key<>("shortfall", (section, key) -> section.numbers(key, 0, PROBABILITY));
    public static final Key<Boolean> CUMULATIVE = new Key<>("cumulative", Settings::option);
    public static final Key<Map<String, ?>> FORECAST =
            Key.section("forecast", STEPS, QUANTILES, BELOW, ABOVE, SHORTFALL, CUMULATIVE);

    private static final Range UP_TO_TEN = new Range(
            x -> x >= 0 && x <= 10, "be a number from 0 to 10, where 1 is usual and more gives more anomalies");
    public static final Key<Double> SENSITIVITY = Key.number("sensitivity", UP_TO_TEN, 1);
    public static final Key<Integer> HOLD_OFF_TICKS = Key.integer("holdOff", 0, Integer.MAX_VALUE, 0);
    public static final Key<Duration> HOLD_OFF_TIME = new Key<>(HOLD_OFF_TICKS.name(), Settings::duration);
    public static final Key<String> COMPONENT = new Key<>("component", Settings::text);
    public static final Key<Duration> WITHIN = new Key<>("within", Settings::duration);
    public static final Key<Duration> SILENCE = new Key<>("silence", Settings::duration);
    public static final Key<Duration> ACCEPT_AFTER = new Key<>("acceptAfter", Settings::duration);
    public static final Key<String> DIRECTION = new Key<>("direction", Settings::text);
    public static final Key<String> SEVERITY = new Key<>("severity", Settings::text);

    /** A word such as {@code none} is no section here. Bounds the wrong way round stay as they were given, for the error to quote. */
    public static final Key<Map<String, ?>> EVENTS = Key.section(
                    "events",
                    SENSITIVITY,
                    HOLD_OFF_TICKS,
                    HOLD_OFF_TIME,
                    ABOVE,
                    BELOW,
                    COMPONENT,
                    WITHIN,
                    SILENCE,
                    ACCEPT_AFTER,
                    DIRECTION,
                    SEVERITY)
            .unless(events -> events.containsKey("type")
                    || (events.get(BELOW.name()) instanceof Double low
                            && events.get(ABOVE.name()) instanceof Double high
                            && low > high));

    public static final Key<Integer> SMOOTHING_LAG = Key.integer("lag", 0, MAX_LAG, 0);
    public static final Key<Integer> SMOOTHING_DRAWS = Key.integer("draws", 1, 32, 2);
    public static final Key<Double> FORGETTING =
            Key.number("forgetting", new Range(x -> x > 0 && x <= 1, "be above 0 and at most 1"), 1);
    public static final Key<Map<String, ?>> SMOOTHING =
            Key.section("smoothing", SMOOTHING_LAG, SMOOTHING_DRAWS, FORGETTING);

    public static final Key<Integer> VARIANCE_LAG = Key.integer("lag", 1, MAX_LAG, 20);
    public static final Key<Integer> VARIANCE_DRAWS = Key.integer("draws", 2, 32, 3);
    public static final Key<Boolean> SMOOTHED = new Key<>("smoothed", (section, key) -> section.flag(key, false));
    public static final Key<Map<String, ?>> VARIANCE = Key.section("variance", VARIANCE_LAG, VARIANCE_DRAWS, SMOOTHED);

    public static final Key<Double> DECAY = Key.number("decay", Range.between(0.5, 1), 0.6);
    public static final Key<Double> STEP_SIZE = Key.number("stepSize", Range.between(1e-7, 0.1));
    public static final Key<List<String>> FIXED = new Key<>("fixed", Settings::texts);
    public static final Key<Integer> PARTICLES = Key.integer("particles", 10, 10_000, 200);
    public static final Key<Integer> WINDOW = Key.integer("window", 10, 20_000, 1000);
    public static final Key<Integer> MOVES = Key.integer("moves", 1, 100, 5);
    public static final Key<Map<String, ?>> LEARNING =
            Key.section("learning", DECAY, STEP_SIZE, FIXED, PARTICLES, WINDOW, MOVES);

    /** The keys that say which ticks a rule takes and what they mean, which a fit needs too. */
    public static final List<Key<?>> OF_TICKS = List.of(
            MATCH,
            GROUP,
            SEED,
            INTERVAL,
            GRACE,
            MAX_HELD,
            MAX_AHEAD,
            EXPIRE_AFTER,
            MUTE,
            MODEL,
            PRIOR,
            OUTLIERS,
            RESET_AFTER_LOST);

    /** The keys that say how a model is filtered, and what its estimates hold. */
    public static final List<Key<?>> OF_FILTERING =
            List.of(FILTER, SMOOTHING, VARIANCE, LEARNING, FORECAST, EXPECTED, EVENTS);

    private RuleKeys() {}
}
