package dev.undercurrent.cli;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.infer.Census;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Explains late ticks, and orders nothing. How time moves within each series shows a file that is unsorted, mixes series or had a wrong clock. */
final class DisorderCheck {
    /** In a file in no order, time goes back at half of all steps. Where series follow each other, it does so only between them. */
    private static final double FALLS_WHEN_UNSORTED = 0.1;

    private static final int FEWEST_STEPS = 10;

    /** Rows that are merely out of order are seldom this many gaps from their place. */
    private static final int GAPS_IN_A_JUMP = 50;

    private static final String SPLIT = "name what tells them apart, with --series-column, input.series or input.tags";

    /** One series' last time, and the longest rise of its time since that last fell. */
    private static final class Course {
        Instant last;
        Instant riseFrom;
        Instant riseTo;

        /** The latest gap in seconds, and the one before the rise. Each is 0 until there is one. */
        long gap;

        long gapBeforeRise;

        Course(Instant first) {
            last = first;
            riseFrom = first;
            riseTo = first;
        }

        /** Whether a time takes back most of that rise, and no more. */
        boolean isUndoneBy(Instant time) {
            return time.isAfter(riseFrom) && seconds(riseFrom, time) < seconds(time, riseTo);
        }

        /** Whether a time lies within that rise, and so far before its end that mere disorder cannot explain it. */
        boolean fallsFarBackTo(Instant time) {
            return time.isAfter(riseFrom)
                    && gapBeforeRise > 0
                    && seconds(time, riseTo) > GAPS_IN_A_JUMP * gapBeforeRise;
        }

        void moveTo(Instant time) {
            if (time.isBefore(last) || seconds(last, time) > seconds(riseFrom, riseTo)) {
                riseFrom = time.isBefore(last) ? time : last;
                riseTo = time;
                gapBeforeRise = gap;
            }
            gap = Math.max(0, seconds(last, time));
            last = time;
        }

        private static long seconds(Instant from, Instant to) {
            return to.getEpochSecond() - from.getEpochSecond();
        }
    }

    private final Map<String, Course> courses = new HashMap<>();
    private long steps;
    private long falls;
    private long repeats;

    /** The falls that only undo a rise, and a sentence on the latest. */
    private long returns;

    private String lastReturn = "";

    private long jumps;
    private String firstJump = "";

    void see(String series, Tick tick, boolean timesShouldDiffer) {
        tick.time().ifPresent(time -> {
            Course course = courses.get(series);
            if (course == null) {
                courses.put(series, new Course(time));
                return;
            }
            steps++;
            falls += time.isBefore(course.last) ? 1 : 0;
            repeats += timesShouldDiffer && time.equals(course.last) ? 1 : 0;
            if (time.isBefore(course.last) && course.isUndoneBy(time)) {
                returns++;
                lastReturn = "Time jumps from " + course.riseFrom + " to " + course.riseTo + " and later comes back";
            }
            if (time.isBefore(course.last) && course.fallsFarBackTo(time) && jumps++ == 0) {
                firstJump = "in " + Words.quote(series) + ", time jumps from " + course.riseFrom + " to "
                        + course.riseTo + " and comes back to " + time;
            }
            course.moveTo(time);
        });
    }

    /** The series that have had a tick with a time. */
    Set<String> series() {
        return courses.keySet();
    }

    private boolean isUnsorted() {
        return falls > 1 && falls > FALLS_WHEN_UNSORTED * (double) steps;
    }

    /** Tells of a wrong clock, which may have cost no rejection and so would pass in silence. */
    Optional<String> wrongClock() {
        return jumps == 0 || isUnsorted()
                ? Optional.empty()
                : Optional.of(
                        "warning: " + firstJump + (jumps > 1 ? ", the first of " + jumps + " such jumps" : "")
                                + ". If only a few rows lie between, the series goes on as if they had no value. Correct or remove the rows whose time is wrong");
    }

    /** The likely cause of many late ticks. */
    String whyLate() {
        if (isUnsorted()) {
            return "The file is probably unsorted: set input.order to sort. If it mixes several series, " + SPLIT;
        }
        return returns > 0 && returns == falls
                ? lastReturn
                        + ", so a clock was probably wrong for many rows: correct or remove those. If their times are right, set input.order to sort"
                : "Time starts again, so several series are probably merged into one: " + SPLIT
                        + ". If it is one series in unsorted parts, set input.order to sort";
    }

    Optional<String> caution() {
        return steps >= FEWEST_STEPS && repeats > Census.REPEATS_WHEN_MIXED * (double) steps
                ? Optional.of(repeats
                        + " ticks have the same time as the one before them. If several series are merged into one, "
                        + SPLIT)
                : Optional.empty();
    }
}
