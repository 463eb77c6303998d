package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.fit.backtest.incidents.AlarmScore;
import dev.undercurrent.filters.internal.io.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The sensitivity that the scores speak for, and the sentences that say so. The last one says what to put in the configuration. */
public final class Advice {
    /** With fewer labelled incidents than this, one more or less moves the F1 by about a tenth. */
    private static final int FEW_INCIDENTS = 10;

    /** The pages a week, or in a thousand ticks, that are advised where no labels say which are worth it. */
    private static final int BEARABLE_RATE = 1;

    private final AlarmSheet sheet;
    private final List<Detector> ours;
    private final List<String> lines = new ArrayList<>();
    private final Detector choice;

    private Advice(AlarmSheet sheet) {
        this.sheet = sheet;
        ours = sheet.scores().keySet().stream()
                .filter(detector -> !detector.isBaseline())
                .toList();
        boolean labelled = ours.stream().anyMatch(detector -> score(detector).labelled() > 0);
        choice = labelled ? byLabels() : byPages();
    }

    /** From the sheet of the whole file. */
    static Advice from(AlarmSheet sheet) {
        return new Advice(sheet);
    }

    Detector choice() {
        return choice;
    }

    public List<String> lines() {
        return List.copyOf(lines);
    }

    private AlarmScore score(Detector detector) {
        return Objects.requireNonNull(sheet.scores().get(detector));
    }

    private double f1(Detector detector) {
        return score(detector).labelled() == 0 ? 0 : score(detector).f1();
    }

    /** The best by a measure. Of equals, it is a configuration as it stands, or else the sensitivity that is nearest to the default of 1. */
    private static Detector best(Stream<Detector> detectors, ToDoubleFunction<Detector> measure) {
        return detectors
                .max(Comparator.comparingDouble(measure)
                        .thenComparing(detector -> detector.role() == Detector.Role.CONFIGURED)
                        .thenComparingDouble(detector -> -Math.abs(detector.setting() - 1)))
                .orElseThrow();
    }

    private Detector byLabels() {
        Detector best = best(ours.stream(), this::f1);
        AlarmScore score = score(best);
        Detector baseline = best(sheet.scores().keySet().stream().filter(Detector::isBaseline), this::f1);
        if (f1(baseline) > f1(best)) {
            lines.add("The z-score does better here, with an F1 of " + TextTable.fixed("%.2f", f1(baseline))
                    + " at a threshold of " + Words.number(baseline.setting()) + ".");
        }
        if (score.found() == 0) {
            lines.add(
                    "No sensitivity found a labelled incident: check the labels' times and zone, or try a wider --tolerance. "
                            + action(best));
            return best;
        }
        if (score.labelled() < FEW_INCIDENTS) {
            lines.add("With fewer than " + FEW_INCIDENTS + " labelled incidents, this is a rough guide.");
        }
        lines.add("The best F1 is " + TextTable.fixed("%.2f", score.f1()) + ", with " + score.found() + " of "
                + score.labelled() + " found and " + score.falseAlarms()
                + (score.falseAlarms() == 1 ? " false alarm. " : " false alarms. ") + action(best));
        return best;
    }

    /** Pages alone cannot say which configuration is better, so this chooses only among the sensitivities of the first. */
    private Detector byPages() {
        List<Detector> first = ours.stream()
                .filter(detector -> detector.name().equals(ours.get(0).name()))
                .toList();
        List<Detector> bearable = first.stream()
                .filter(detector -> pageRate(detector) <= BEARABLE_RATE)
                .toList();
        String limit = "one page " + (sheet.isTimed() ? "a week" : "in 1,000 ticks");
        if (bearable.isEmpty()) {
            Detector quietest = best(first.stream(), detector -> -pageRate(detector));
            lines.add("Every sensitivity gives more than " + limit + ", and the quietest gives "
                    + AlarmTable.figure(pageRate(quietest)) + ". " + action(quietest));
            return quietest;
        }
        Detector nearest = best(bearable.stream(), this::pageRate);
        lines.add("Without labels to go by, the aim is at most " + limit + ". The nearest sensitivity gives "
                + AlarmTable.figure(pageRate(nearest)) + ". " + action(nearest));
        return nearest;
    }

    private double pageRate(Detector detector) {
        return sheet.rate(score(detector).pages(), score(detector));
    }

    private String action(Detector detector) {
        boolean several = ours.stream().map(Detector::name).distinct().count() > 1;
        String use = several ? "Use " + Words.printable(detector.name()) + ". " : "";
        if (Double.isNaN(detector.setting())) {
            return use + "Keep each rule's own sensitivity.";
        }
        String setting = "events: {sensitivity: " + Words.number(detector.setting()) + "}";
        return use
                + (detector.role() == Detector.Role.CONFIGURED
                        ? "Keep " + setting + "."
                        : "Put " + setting + " in each rule.");
    }
}
