package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.series.events.anomaly.Finding;
import dev.undercurrent.filters.internal.series.events.anomaly.Sign;
import dev.undercurrent.filters.internal.series.events.joint.JointFinding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The sentences of events. Their numbers have the same digits on every JDK and in every locale. */
final class Sentences {
    /** A value is written with at most this many digits. */
    private static final int MOST_DIGITS = 15;

    private Sentences() {}

    /** A report's observation and its prediction, with any angles within their turn. */
    static Report shown(Report report, View view) {
        Report shown = new Report(true);
        shown.observed = view.angles().wrapValues(report.observed);
        shown.expected = view.angles().wrapValues(report.expected);
        return shown;
    }

    static String anomaly(Finding finding, Report report, View view, int value) {
        Report shown = shown(report, view);
        if (finding.sign().sudden()) {
            return comparison(shown, value) + ".";
        }
        if (finding.sign() == Sign.REPEATS) {
            return "It has stayed at " + number(shown.observed[value], shown.expected[value].sd()) + which(shown, value)
                    + " for unusually long: the sensor may be stuck.";
        }
        // The filter has followed the trouble, so its own prediction would make the value look right.
        double[] expected = report.observed.clone();
        expected[value] = finding.usual();
        return "Expected about " + number(view.angles().wrapValues(expected)[value], finding.scale())
                + which(shown, value) + " from its usual pattern and got "
                + number(shown.observed[value], finding.scale())
                + (finding.sign() == Sign.DEVIATION ? "." : ", and its latest values are unusual on average.");
    }

    static String anomaly(JointFinding finding, Report report, View view) {
        Report shown = shown(report, view);
        String name = Words.printable(view.components().get(finding.value()));
        Marginal expected = shown.expected[finding.value()];
        if (finding.sign() == JointFinding.Sign.JOLT) {
            return "Expected " + withInterval(expected) + " for " + name + " and got "
                    + number(shown.observed[finding.value()], expected.sd()) + ".";
        }
        return "Expected about " + number(finding.usual(), expected.sd()) + " for " + name
                + (finding.sign() == JointFinding.Sign.RELATION ? " from the other values" : " from its own course")
                + " and got " + number(shown.observed[finding.value()], expected.sd())
                + ", and its latest values are too " + (finding.side() > 0 ? "high" : "low") + " on average.";
    }

    static String lostTrack(Report shown) {
        String evidence = IntStream.range(0, Math.min(shown.observed.length, shown.expected.length))
                .filter(c -> !Double.isNaN(shown.observed[c]))
                .boxed()
                .max(Comparator.comparingDouble(
                        c -> Math.abs(shown.observed[c] - shown.expected[c].mean()) / shown.expected[c].sd()))
                .map(c -> " " + comparison(shown, c) + ".")
                .orElse("");
        return "The filter has lost the signal, so its estimates cannot be trusted." + evidence;
    }

    static String bound(String component, Marginal state, String side, double bound) {
        return "Expected " + component + " not to go " + side + " " + number(bound, 0) + ", and it is "
                + withInterval(state) + ".";
    }

    static String crossing(String component, Marginal state, int side, double bound, Instant expectedAt) {
        return "Expecting " + component + " to go " + (side > 0 ? "above " : "below ") + number(bound, 0) + " at about "
                + expectedAt.truncatedTo(ChronoUnit.SECONDS) + ". It is now " + withInterval(state) + ".";
    }

    static String silence(Duration length) {
        return "Expected a tick within " + Durations.format(length) + ", and none has come.";
    }

    private static String comparison(Report shown, int value) {
        Marginal expected = shown.expected[value];
        return "Expected " + withInterval(expected) + which(shown, value) + " and got "
                + number(shown.observed[value], expected.sd());
    }

    private static String which(Report shown, int value) {
        return shown.observed.length > 1 ? " for value " + (value + 1) : "";
    }

    private static String withInterval(Marginal marginal) {
        double sd = marginal.sd();
        return number(marginal.mean(), sd) + " (" + number(marginal.lower(), sd) + " to " + number(marginal.upper(), sd)
                + ")";
    }

    /** The value to the second digit of its standard deviation. */
    private static String number(double value, double sd) {
        if (!Double.isFinite(value)) {
            return "a value out of range";
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(MOST_DIGITS));
        if (sd > 0) {
            rounded = rounded.setScale(1 - (int) Math.floor(StrictMath.log10(sd)), RoundingMode.HALF_EVEN);
        }
        rounded = rounded.stripTrailingZeros();
        return Math.abs(rounded.precision() - rounded.scale()) <= MOST_DIGITS
                ? rounded.toPlainString()
                : rounded.toString();
    }
}
