package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.model.catalog.Period;
import dev.undercurrent.filters.internal.model.structural.Cycle;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a series' seasons in its spectrum: first those of the calendar, and then any others. */
final class SeasonSearch {
    /** A season that was found, with its first so many harmonics. */
    record Found(Period period, int harmonics) {}

    /** More would make a fit slow, and gain little. */
    private static final int MAX_HARMONICS = 30;

    private static final int MAX_OTHER_SEASONS = 2;

    /** A season must come round this often to be told from a trend. */
    private static final double FEWEST_TURNS = 1.8;

    /** One harmonic, however strong, makes up for no more than this many empty ones before it. */
    private static final int MOST_SKIPPED = 2;

    /** The highest peak of a season may be any of its first so many harmonics. */
    private static final int HIGHEST_PEAK = 12;

    /** Leaks are looked for this many half steps of resolution away. */
    private static final int LEAK_REACH = 40;

    private static final int MAX_STEPS = 1 << 17;

    private final Spectrum whole;

    /** What a harmonic must add to the log-likelihood, by the Bayesian information criterion for two parameters. */
    private final double price;

    private final List<Found> found = new ArrayList<>();

    /** The spectrum without the seasons that have been found. */
    private Spectrum rest;

    private SeasonSearch(Spectrum whole) {
        this.whole = whole;
        rest = whole;
        price = StrictMath.log(whole.length());
    }

    /** The seasons of the values, which are at these rising numbers of steps. The shortest is first. */
    static List<Found> in(double[] steps, double[] values, Optional<Duration> interval) {
        double[] changes = evenChanges(steps, values);
        if (changes.length < 10) {
            return List.of();
        }
        SeasonSearch search = new SeasonSearch(new Spectrum(changes));
        interval.ifPresent(step -> Stream.of(Durations.DAY, Durations.WEEK, Durations.YEAR)
                .map(length -> Period.of(length, step))
                .filter(search::peaksAt)
                .forEach(search::add));
        for (int other = 0; other < MAX_OTHER_SEASONS; other++) {
            search.strongestPeriod().ifPresent(period -> search.add(new Period(period, Optional.empty())));
        }
        return search.withinLimit();
    }

    /** The changes of the line through the values over each of the latest whole steps, less their mean. */
    private static double[] evenChanges(double[] steps, double[] values) {
        if (steps.length < 2) {
            return new double[0];
        }
        double last = steps[steps.length - 1];
        int count = (int) Math.min(last - steps[0], MAX_STEPS);
        double[] line = new double[count + 1];
        int next = 1;
        for (int t = 0; t <= count; t++) {
            double at = last - count + t;
            while (next < steps.length - 1 && steps[next] < at) {
                next++;
            }
            double gap = steps[next] - steps[next - 1];
            line[t] = values[next] - (gap > 0 ? (steps[next] - at) / gap : 0) * (values[next] - values[next - 1]);
        }
        return IntStream.range(0, count)
                .mapToDouble(t -> line[t + 1] - line[t] - (line[count] - line[0]) / count)
                .toArray();
    }

    /** Whether the series is long enough for the period, and has no much higher peak right beside it, as a tide has beside half a day. */
    private boolean peaksAt(Period period) {
        double frequency = 1 / period.steps();
        return period.steps() >= 2
                && frequency >= FEWEST_TURNS * whole.resolution()
                && IntStream.of(1, 2)
                        .mapToDouble(harmonic -> harmonic * frequency)
                        .filter(own -> own <= 0.5)
                        .anyMatch(own -> strength(own) > price / 2 && !leaksInto(own));
    }

    /** Whether a peak nearby explains the power at a frequency. A peak leaks 1 / (π·k)² of its power to k steps of resolution away. */
    private boolean leaksInto(double frequency) {
        double power = rest.power(frequency);
        return IntStream.rangeClosed(-LEAK_REACH, LEAK_REACH)
                .mapToDouble(half -> half / 2.0)
                .anyMatch(k -> rest.roughPower(Math.max(0, frequency + k * whole.resolution()))
                        > power * Math.max(2, Math.PI * Math.PI * k * k / 4));
    }

    /** About what a wave of this frequency would add to the log-likelihood. */
    private double strength(double frequency) {
        return rest.power(frequency) / rest.background(frequency);
    }

    /** Adds a season with as many harmonics as pay for themselves, if any do. */
    private void add(Period period) {
        int harmonics = 0;
        // A strong wave leaks into its neighbours' background, which hides weak ones until it has been taken out.
        for (int pass = 0; pass < 2; pass++) {
            Spectrum quiet = rest.without(frequencies(new Found(period, Math.max(1, harmonics))));
            double total = 0;
            harmonics = 0;
            // The season itself has a price too.
            double best = price;
            for (int harmonic = 1; harmonic <= Math.min(MAX_HARMONICS, period.steps() / 2 + 1e-9); harmonic++) {
                double frequency = harmonic / period.steps();
                total += taken(frequency)
                        ? 0
                        : Math.min(
                                rest.power(frequency) / quiet.background(frequency) - price, MOST_SKIPPED * price + 1);
                if (total > best) {
                    best = total;
                    harmonics = harmonic;
                }
            }
        }
        if (harmonics > 0) {
            Found season = new Found(period, harmonics);
            rest = rest.without(frequencies(season));
            found.add(season);
        }
    }

    private static List<Double> frequencies(Found season) {
        return IntStream.rangeClosed(1, season.harmonics)
                .mapToObj(harmonic -> harmonic / season.period.steps())
                .toList();
    }

    private boolean taken(double frequency) {
        return found.stream()
                .flatMap(season -> frequencies(season).stream())
                .anyMatch(other -> Cycle.coincide(frequency, other));
    }

    /** The period of the highest peak that is left, if it is higher than any of so many would be by chance. */
    private OptionalDouble strongestPeriod() {
        double resolution = whole.resolution();
        // Neither the broad peak of a wandering season nor the further harmonics of a truncated one are a new season.
        DoublePredicate open = frequency -> frequency >= 2 * FEWEST_TURNS * resolution
                && found.stream().allMatch(season -> {
                    double multiple = frequency * season.period.steps();
                    return multiple < 0.5
                            || Math.abs(multiple - Math.rint(multiple)) > 3 * resolution * season.period.steps();
                });
        Optional<Double> peak = rest.frequencies()
                .filter(open)
                .boxed()
                .max(Comparator.comparingDouble(frequency -> rest.roughPower(frequency) / rest.background(frequency)));
        if (peak.isEmpty() || strength(peak.get()) < 3 * price) {
            return OptionalDouble.empty();
        }
        double highest = sharpened(peak.get());
        int harmonic = IntStream.rangeClosed(1, HIGHEST_PEAK)
                .filter(own -> own == 1 || (open.test(highest / own) && strength(highest / own) > 1.5 * price))
                .max()
                .orElseThrow();
        double period = Math.max(2, harmonic / highest);
        // A whole number of steps is the likelier period, unless it fits clearly worse.
        double loss = strength(highest) * (1 - rest.power(harmonic / Math.rint(period)) / rest.power(highest));
        return OptionalDouble.of(
                loss < price / 2 + strength(highest) / 100
                        ? Math.rint(period)
                        : new BigDecimal(period).round(new MathContext(6)).doubleValue());
    }

    /** The top of the peak near a frequency. */
    private double sharpened(double frequency) {
        double top = frequency;
        for (double stride = whole.resolution() / 4; stride > whole.resolution() / 1000; stride /= 2) {
            top = Stream.of(top, top - stride, top + stride)
                    .max(Comparator.comparingDouble(rest::power))
                    .orElseThrow();
        }
        return top;
    }

    /** Takes away the weakest of the seasons' last harmonics while there are too many in all. */
    private List<Found> withinLimit() {
        List<Found> kept = new ArrayList<>(found);
        kept.sort(Comparator.comparingDouble(season -> season.period.steps()));
        while (kept.stream().mapToInt(Found::harmonics).sum() > MAX_HARMONICS) {
            Found weakest = kept.stream()
                    .filter(season -> season.harmonics > 1)
                    .min(Comparator.comparingDouble(this::lastStrength))
                    .orElseThrow();
            kept.set(kept.indexOf(weakest), new Found(weakest.period, weakest.harmonics - 1));
        }
        return kept;
    }

    private double lastStrength(Found season) {
        double frequency = season.harmonics / season.period.steps();
        return whole.power(frequency) / rest.background(frequency);
    }
}
