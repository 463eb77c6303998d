package dev.undercurrent.cli;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Counts what other rules would do to some saved state. */
final class DryRun implements Consumer<Saved> {
    private static final int NAMED = 5;

    /** The series that share a fate, with the names of the first few. */
    private static final class Share {
        final List<String> names = new ArrayList<>();
        long count;

        void add(String name) {
            if (count++ < NAMED) {
                names.add(Words.quote(name));
            }
        }

        String examples() {
            return String.join(", ", names) + (count > NAMED ? " and " + (count - NAMED) + " more" : "");
        }
    }

    private final RuleFit fit;
    private final Assembly assembly;
    private final Map<String, Share> resets = new TreeMap<>();
    private final Share kept = new Share();
    private final Share unmatched = new Share();
    private final Share windows = new Share();

    DryRun(RuleFit fit, Assembly assembly) {
        this.fit = fit;
        this.assembly = assembly;
    }

    @Override
    public void accept(Saved item) {
        if (item instanceof Saved.OfSeries series) {
            RuleFit.Verdict verdict = fit.of(series);
            Share share = switch (verdict.fate()) {
                case KEPT -> kept;
                case RESET -> resets.computeIfAbsent(verdict.cause(), any -> new Share());
                case UNMATCHED -> unmatched;
            };
            share.add(series.name());
        } else if (item instanceof Saved.OfWindows own
                && assembly.start(own.name(), 0).isEmpty()) {
            windows.add(Assembly.keyIn(own.name()));
        }
    }

    List<String> lines() {
        long reset = resets.values().stream().mapToLong(share -> share.count).sum();
        List<String> lines = new ArrayList<>(
                List.of(kept.count + " series would keep their state, and " + reset + " would be reset."));
        resets.forEach(
                (key, share) -> lines.add(Words.printable(key) + " resets " + share.count + ": " + share.examples()));
        if (unmatched.count > 0) {
            lines.add(unmatched.count + " would match no rule, and their ticks would be rejected: "
                    + unmatched.examples());
        }
        if (windows.count > 0) {
            lines.add("The open windows of " + windows.count + " would be dropped, as their entry has changed or gone: "
                    + windows.examples());
        }
        return lines;
    }
}
