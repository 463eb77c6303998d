package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/**
 * Decides who predicts a step. The {@link Bank} has the next one, and the {@link Ensemble} those beyond it. But the ensemble knows shapes
 * that the bank does not, so it also takes over the next step as far as it has predicted that clearly better.
 */
final class Handover {
    /** The ensemble's say grows from none to all as its mean error falls from the first share of the bank's to the second. */
    private static final double NO_SAY = 0.9;

    private static final double ALL_SAY = 0.75;

    /** The mean errors rest on about this many ticks. */
    private static final double MEMORY = 200;

    /** Both start as equal, which counts for this many ticks. */
    private static final double FIRST_TICKS = 20;

    /** One error counts for at most this many standard deviations. */
    private static final double CLIP = 30;

    /** The two disagree sharply if they are this many standard deviations apart, as they are when a nightly job is due. */
    private static final double SHARP = 6;

    /** The share of those disagreements that the ensemble has won rests on about this many. */
    private static final double SHARP_MEMORY = 5;

    /** A gap is unusual if it is over this many times the longest of late. Nights and weekends without ticks soon are not. */
    private static final double UNUSUAL = 2;

    /** The longest gap is forgotten over about this many times its own length, and one outage raises it by no more than that factor. */
    private static final double GAP_MEMORY = 50;

    private static final double GAP_GROWTH = 4;

    /** Mean errors, in standard deviations of the bank's prediction. */
    private double bankError = 1;

    private double ensembleError = 1;
    private double ticks = FIRST_TICKS;

    private double sharpWins;

    /** Whether the ensemble's last prediction was good. If it was not, a disagreement is most likely its lag behind a jump. */
    private boolean onTrack;

    /** In usual gaps. */
    private double longestGap = 1;

    /** Whether a step has passed with no value since the last that had one. */
    private boolean skipped;

    /** Whether a gap of this many usual ones since the last value is longer than the series is used to. */
    boolean unusual(double steps) {
        return steps > UNUSUAL * longestGap;
    }

    /** Whether a step lies beyond the next value's place, given how many steps ahead it is and how many usual gaps from the last value. */
    boolean beyondNext(int ahead, double steps) {
        return unusual(steps) || ((ahead > 1 || skipped) && steps >= 1.5);
    }

    /** The steps that the bank takes. Without an interval each tick counts as one, but not a tick after a silence. */
    double elapsed(double counted, double steps) {
        return counted == 1 && !skipped && unusual(steps) ? steps : counted;
    }

    /** The ensemble's share in the prediction of the next step. */
    double say() {
        return Math.max(0, Math.min((NO_SAY - ensembleError / bankError) / (NO_SAY - ALL_SAY), 1));
    }

    /**
     * Whether the ensemble alone predicts a step on which it is so many standard deviations from the bank. A feature of a few ticks a day
     * hardly shows in the mean errors.
     */
    boolean yields(double disagreement) {
        return isSharp(disagreement) && sharpWins > 0.5;
    }

    private boolean isSharp(double disagreement) {
        return onTrack && Math.abs(disagreement) > SHARP;
    }

    /** The size of the next step's errors, as a factor on the bank's. */
    double errorFactor() {
        return 1 + say() * (ensembleError / bankError - 1);
    }

    /** Takes both errors of one step, in standard deviations of the bank's prediction. */
    void compare(double bank, double ensemble) {
        if (isSharp(bank - ensemble)) {
            sharpWins += ((Math.abs(ensemble) < Math.abs(bank) ? 1 : 0) - sharpWins) / SHARP_MEMORY;
        }
        onTrack = Math.abs(ensemble) < Math.max(SHARP, Math.abs(bank) / 2);
        ticks++;
        double gain = Math.max(1 / MEMORY, 2 / ticks);
        bankError = moved(bankError, bank, gain);
        ensembleError = moved(ensembleError, ensemble, gain);
    }

    private static double moved(double average, double error, double gain) {
        // The floor is for a steady series, which both predict exactly.
        return Math.max(1e-3, average + gain * (Math.min(Math.abs(error), CLIP) - average));
    }

    void skip() {
        skipped = true;
    }

    /** Takes the usual gaps from the last value to a new one. */
    void arrive(double steps) {
        if (!skipped && steps > 0) {
            double faded = Math.max(1, longestGap - Math.min(steps, longestGap) / GAP_MEMORY);
            longestGap = Math.max(faded, Math.min(steps, GAP_GROWTH * longestGap));
        }
        skipped = false;
    }

    void write(StateWriter out) {
        out.doubles(new double[] {bankError, ensembleError, ticks, longestGap, sharpWins});
        out.flag(skipped);
        out.flag(onTrack);
    }

    void read(StateReader in) {
        bankError = in.real();
        ensembleError = in.real();
        ticks = in.real();
        longestGap = in.real();
        sharpWins = in.real();
        skipped = in.flag();
        onTrack = in.flag();
    }
}
