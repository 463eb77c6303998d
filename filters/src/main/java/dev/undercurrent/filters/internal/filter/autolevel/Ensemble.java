package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Looks more than one step ahead. Each of its {@link Candidates} pairs a {@link Shape} with a simple smoother. The best one step ahead is
 * seldom the best a day ahead, so each {@link Band} of horizons keeps making forecasts and scoring them. Those errors weigh the
 * candidates, and size the intervals.
 */
final class Ensemble {
    /** A band's errors say something once it has scored this many probes. */
    private static final int FEWEST_SCORED = 8;

    /** The shapes are reviewed after this many values, or after each in a series whose gaps are a day or more. */
    private static final int REVIEW = 24;

    /** Multiples of the golden ratio spread the horizons of probes evenly over a band, and fall in step with no season. */
    private static final double GOLDEN = 0.6180339887498949;

    /** The probes that the distribution of errors rests on, of which there are about three a step. */
    private static final double ERROR_MEMORY = 2000;

    /** A value is a surprise if it errs by this many standard deviations. */
    private static final double LONE = 2.5;

    /** This many separate errors give their size to about a quarter. */
    private static final double KNOWN_SPANS = 10;

    /** The values that the mean change rests on. */
    private static final double CHANGE_MEMORY = 100;

    /** Probes seldom meet a daily feature of a few minutes. So in a series with a marked day, shapes that lack it get this share of their weight. */
    private static final double HANDICAP = 0.03;

    // The heap of a band, of the candidates of one shape, and of what those keep for each band.
    private static final int BYTES_PER_BAND = 200;
    private static final int BYTES_PER_SHAPE = 300;
    private static final int BYTES_PER_SHAPE_AND_BAND = Smoothers.COUNT * (Float.BYTES + Band.PROBES * Character.BYTES);

    private final Seasons seasons;
    private final Shapes shapes;

    /** In the order of their shapes. */
    private List<Candidates> candidates = List.of(new Candidates(Shape.NONE, 1, 0));

    /** Whether the last value was a surprise, and the one before it none. */
    private boolean lone;

    private boolean daily;
    private boolean monthly;
    private final List<Band> bands = new ArrayList<>(List.of(new Band()));
    private final ErrorHistogram errors = new ErrorHistogram(ERROR_MEMORY);

    /** The clock at the last value, or NaN. */
    private double last = Double.NaN;

    private long values;

    /** The mean absolute change from one value to the next. It is the first guess at an error, and lets scales grow from nothing. */
    private double change;

    Ensemble(Seasons seasons) {
        this.seasons = seasons;
        shapes = new Shapes(seasons);
    }

    boolean ready() {
        return bands.get(0).scored() >= FEWEST_SCORED && !Double.isNaN(last);
    }

    /** Whether the series has lasted many times as long as a horizon, so that its band has seen enough to be trusted. */
    boolean knows(double steps) {
        return values > KNOWN_SPANS * steps;
    }

    /** The distribution of errors in units of their {@link #scale}. */
    ErrorHistogram errors() {
        return errors;
    }

    boolean recurs(Moment moment, double value, double distance) {
        return shapes.recurs(moment, value, distance);
    }

    /** What each shape adds to the level at a moment. It is NaN for those that the series does not show, and for the one that is a factor. */
    double[] patternsAt(Moment moment) {
        double[] effects = shapes.at(moment, monthly);
        int next = 0;
        for (Candidates own : candidates) {
            Arrays.fill(effects, next, own.shape.index(), Double.NaN);
            next = own.shape.index() + 1;
        }
        Arrays.fill(effects, next, effects.length, Double.NaN);
        effects[Shape.GROWING.index()] = Double.NaN;
        return effects;
    }

    /** Whether it has looked for one of the {@link Seasons}, and not found it. */
    boolean lacks(int season) {
        for (Candidates own : candidates) {
            if (own.shape == Shape.usual(season)) {
                return false;
            }
        }
        return values > 0;
    }

    /** The usual gaps from the last value to a moment, or NaN if there has been none. */
    double stepsTo(Moment moment) {
        return Math.max(0, (moment.clock() - last) / moment.gap());
    }

    /** The forecast for a moment. Between the middles of two bands it moves from the one's average to the other's. */
    double mean(Moment moment) {
        double steps = stepsTo(moment);
        double position = moment.horizons().position(steps);
        double[] forecasts = forecasts(moment, steps);
        int band = (int) Math.min(position, bands.size() - 1);
        double mean = average(forecasts, band);
        return position > band && band + 1 < bands.size()
                ? mean + (position - band) * (average(forecasts, band + 1) - mean)
                : mean;
    }

    /** The forecast for the next step, whatever its gap. */
    double nextMean(Moment moment) {
        return average(forecasts(moment, stepsTo(moment)), 0);
    }

    /** The same, as it was worked out after the last value. It costs nothing, but is NaN unless the step has come when it was due. */
    double probedMean(Moment moment) {
        Band next = bands.get(0);
        for (int place = 0; place < Band.PROBES; place++) {
            if (Math.abs(moment.clock() - next.targets[place]) <= moment.gap() / 2) {
                return next.means[place];
            }
        }
        return Double.NaN;
    }

    /** What each candidate forecasts, shape by shape. */
    private double[] forecasts(Moment moment, double steps) {
        double[] effects = shapes.at(moment, monthly);
        Horizons horizons = moment.horizons();
        double[] forecasts = new double[candidates.size() * Smoothers.COUNT];
        int at = 0;
        for (Candidates own : candidates) {
            for (int s = 0; s < Smoothers.COUNT; s++) {
                forecasts[at++] =
                        own.shape.restore(effects[own.shape.index()], own.smoothers.forecast(s, steps, horizons));
            }
        }
        return forecasts;
    }

    private double average(double[] forecasts, int band) {
        double usualLoss = bands.get(band).loss;
        double total = 0;
        double sum = 0;
        int at = 0;
        for (Candidates own : candidates) {
            double favour = daily && !own.shape.daily() ? HANDICAP : 1;
            for (int s = 0; s < Smoothers.COUNT; s++) {
                double weight = favour * own.weight(band, s, usualLoss);
                total += weight;
                // Measured from one candidate, a level of 1e9 loses none of its last digits in the sum.
                sum += weight * (forecasts[at++] - forecasts[0]);
            }
        }
        return forecasts[0] + sum / total;
    }

    /** About the standard deviation of the error some steps ahead. In a band that has scored little, its growth is guessed: two parts from that in the band before, and one from that of a random walk. */
    double scale(double steps, Horizons horizons) {
        double growth = horizons.growth();
        double below = bands.get(0).scale(change);
        double guess = growth;
        int band = 0;
        for (; band + 1 < bands.size() && horizons.middle(band) < steps; band++) {
            double above = bands.get(band + 1).scale(guess * below);
            if (steps < horizons.middle(band + 1)) {
                return below + (Math.sqrt(steps / horizons.middle(band)) - 1) / (growth - 1) * (above - below);
            }
            guess = (growth + 2 * Math.max(1, Math.min(above / below, growth))) / 3;
            below = above;
        }
        return steps > horizons.middle(band) ? below * Math.sqrt(steps / horizons.middle(band)) : below;
    }

    /**
     * Takes a value, before the seasons do.
     *
     * @param least the smallest standard deviation that an error can have, which is above zero
     * @param usual false for a value that is part of an incident, which the smoothers follow but the shapes do not learn
     * @return the error of its forecast from one step before, or NaN if it made none
     */
    double learn(Moment moment, double value, double least, boolean usual) {
        if (!Double.isNaN(last)) {
            double size = Math.abs(value - candidates.get(0).smoothers.forecast(0, 1, moment.horizons()));
            change += (Math.max(size, least) - change) / Math.min((double) values, CHANGE_MEMORY);
        }
        if (moment.clock() < last - moment.gap()) {
            // The clock has been set back, so the times of the probes may never come.
            bands.forEach(Band::dropProbes);
        }
        double error = score(0, moment, value);
        for (int band = 1; band < bands.size(); band++) {
            score(band, moment, value);
        }
        if (values++ % REVIEW == 0 || moment.gap() >= Seasons.seconds(0)) {
            review(moment.gap());
        }
        lone = !lone && Math.abs(error) > LONE * bands.get(0).scale(change);
        double steps = Double.isNaN(last) ? 1 : stepsTo(moment);
        double[] effects = shapes.at(moment, monthly);
        for (Candidates own : candidates) {
            own.smoothers.learn(own.shape.remove(effects[own.shape.index()], value), steps, moment.horizons(), lone);
        }
        shapes.learn(moment, value, steps, effects, usual);
        last = moment.clock();
        return error;
    }

    /** Candidates come and go with their shapes. */
    private void review(double gap) {
        daily = seasons.markedDay();
        for (int season = 0; season < Seasons.COUNT; season++) {
            if (seasons.shown(season) && seasons.onTrial(season) && lacks(season)) {
                // A season has just come round, and the errors that were made without it say little of those to come.
                bands.subList(1, bands.size()).forEach(Band::doubt);
            }
        }
        keep(shapes.review(gap).stream()
                .map(shape -> candidates.stream()
                        .filter(own -> own.shape == shape)
                        .findFirst()
                        .orElseGet(() -> new Candidates(shape, bands.size(), bands.get(0).loss)))
                .toList());
    }

    private void keep(List<Candidates> kept) {
        candidates = kept;
        monthly = kept.stream().anyMatch(own -> own.shape == Shape.MONTH);
    }

    /** Scores the probes that were made for this moment, and returns the error of one or NaN. Those whose time has passed are dropped. */
    private double score(int index, Moment moment, double value) {
        Band band = bands.get(index);
        double error = Double.NaN;
        for (int place = 0; place < Band.PROBES; place++) {
            double late = moment.clock() - band.targets[place];
            if (late >= -moment.gap() / 2) {
                band.targets[place] = Double.NaN;
            }
            if (Math.abs(late) <= moment.gap() / 2) {
                error = value - band.means[place];
                double score = error / band.scales[place];
                double gain = band.gain(moment.horizons().middle(index));
                for (Candidates own : candidates) {
                    own.score(index, place, score, gain, band.loss);
                }
                band.loss += gain * (Candidates.loss(score) - band.loss);
                if (band.scored() >= FEWEST_SCORED) {
                    errors.add(score, ErrorHistogram.place(score));
                }
                band.learn(error, Math.max(band.scales[place], change), gain);
            }
        }
        return error;
    }

    /** Makes the probes that are due, once the seasons too have taken the value of this moment. No scale is under {@code least}. */
    void probe(Moment moment, double least) {
        Horizons horizons = moment.horizons();
        // A band opens once the series is as old as its horizon, when the bands before it have weights to hand on.
        if (bands.size() < Horizons.BANDS && values >= horizons.middle(bands.size())) {
            bands.add(new Band());
            candidates.forEach(own -> own.open(bands.size()));
        }
        double turns = values * GOLDEN;
        double share = turns - Math.floor(turns);
        for (int index = 0; index < bands.size(); index++) {
            Band band = bands.get(index);
            int place = moment.clock() < band.due ? -1 : band.free();
            if (place >= 0) {
                double middle = horizons.middle(index);
                // From a half to one and a half times the middle.
                double steps = index == 0 ? 1 : Math.rint(middle * (0.5 + share));
                Moment target = moment.after(steps);
                double[] forecasts = forecasts(target, steps);
                band.due = moment.clock() + (middle / Band.PROBES - 0.5) * moment.gap();
                band.targets[place] = target.clock();
                band.means[place] = average(forecasts, index);
                band.scales[place] = Math.max(scale(steps, horizons), least);
                note(index, place, forecasts);
            }
        }
    }

    private void note(int index, int place, double[] forecasts) {
        double mean = bands.get(index).means[place];
        double precision = 1 / bands.get(index).scales[place];
        int at = 0;
        for (Candidates own : candidates) {
            for (int s = 0; s < Smoothers.COUNT; s++) {
                own.note(index, place, s, (forecasts[at++] - mean) * precision);
            }
        }
    }

    /** Lets the level start again anywhere. The shapes, weights and scales stay. */
    void forgetLevel() {
        last = Double.NaN;
        shapes.forgetLevel();
        bands.forEach(Band::dropProbes);
        candidates.forEach(own -> own.smoothers.forget());
    }

    void forgetBaselines() {
        shapes.forgetBaselines();
    }

    int bytes() {
        return shapes.bytes()
                + BYTES_PER_BAND * bands.size()
                + candidates.size() * (BYTES_PER_SHAPE + BYTES_PER_SHAPE_AND_BAND * bands.size());
    }

    void write(StateWriter out) {
        out.real(last);
        out.real(change);
        out.int64(values);
        out.flag(daily);
        out.flag(lone);
        shapes.write(out);
        errors.write(out);
        out.int32(bands.size());
        bands.forEach(band -> band.write(out));
        out.int32(candidates.size());
        for (Candidates own : candidates) {
            out.int8(own.shape.index());
            own.write(out);
        }
    }

    void read(StateReader in) {
        last = in.real();
        change = in.real();
        values = in.int64();
        daily = in.flag();
        lone = in.flag();
        shapes.read(in);
        errors.read(in);
        bands.clear();
        for (int left = in.count(); left > 0; left--) {
            Band band = new Band();
            band.read(in);
            bands.add(band);
        }
        List<Candidates> stored = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            Candidates own = new Candidates(Shape.ALL.get(in.int8()), bands.size(), 0);
            own.read(in);
            stored.add(own);
        }
        keep(List.copyOf(stored));
    }
}
