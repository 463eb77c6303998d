package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the scoring of each series starts. The ticks before it are only learned from. */
public final class Start {
    /** Forecasts need a long past, and there is one to score at every tick after it. */
    public static final Start OF_FORECASTS = given("50%");

    /** Incidents are rare, so no more is given up than the detector needs to settle. */
    public static final Start OF_INCIDENTS = new Start("15%", 750);

    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");
    private static final Pattern SHARE = Pattern.compile("(0?\\.\\d+)|(\\d+(?:\\.\\d+)?)%");

    private final String from;
    private final int mostTicks;

    private Start(String from, int mostTicks) {
        this.from = from;
        this.mostTicks = mostTicks;
    }

    /** From the text of {@code --from}: a share, a step or a time. */
    public static Start given(String from) {
        return new Start(from, Integer.MAX_VALUE);
    }

    /** The index of a series' first tick that is scored, or the number of its ticks if there is none. */
    int first(Timeline timeline, ZoneId zone) {
        Matcher share = SHARE.matcher(from);
        if (share.matches()) {
            double part = share.group(1) != null
                    ? Double.parseDouble(share.group(1))
                    : Double.parseDouble(share.group(2)) / 100;
            return (int) Math.min(Math.min(mostTicks, timeline.size()), Math.round(part * timeline.size()));
        }
        if (WHOLE.matcher(from).matches()) {
            return Math.min(timeline.size(), Integer.parseInt(from));
        }
        Instant time;
        try {
            time = CommonTimes.YEAR_FIRST.read(from, zone);
        } catch (RejectedException e) {
            throw new InputException("--from is " + Words.quote(from)
                    + ", but must be a share such as 80%, a step, or a time such as 2024-06-01");
        }
        if (!timeline.isTimed()) {
            throw new InputException(
                    "--from is a time, but some rows have none: give a share or a step, or name the column with --time");
        }
        return timeline.firstFrom(time);
    }

    /** The option as the user would give it, for messages. */
    String option() {
        return "--from " + Words.printable(from);
    }
}
