package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.fit.backtest.incidents.AlarmScore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The scores of every detector, on one series or on all together.
 *
 * @param series empty for several series together
 * @param seriesCount how many series it stands for
 */
record AlarmSheet(Optional<String> series, int seriesCount, Map<Detector, AlarmScore> scores) {
    /** Several series' sheets as one, with its rows in the order of {@code detectors}. */
    static AlarmSheet pooled(List<AlarmSheet> sheets, List<Detector> detectors) {
        Map<Detector, AlarmScore> scores = new LinkedHashMap<>();
        for (Detector detector : detectors) {
            List<AlarmScore> own = sheets.stream()
                    .flatMap(sheet -> Stream.ofNullable(sheet.scores.get(detector)))
                    .toList();
            if (!own.isEmpty()) {
                scores.put(detector, AlarmScore.pooled(own));
            }
        }
        return new AlarmSheet(Optional.empty(), sheets.size(), scores);
    }

    /** Whether its rates are by the week. Otherwise they are by the thousand ticks. */
    boolean isTimed() {
        return scores.values().stream().allMatch(score -> score.time().isTimed());
    }

    /** A count of a score as a rate in the sheet's unit. */
    double rate(int count, AlarmScore score) {
        return isTimed() ? count / score.time().weeks() : perThousandTicks(count, score);
    }

    static double perThousandTicks(int count, AlarmScore score) {
        return 1000.0 * count / (double) score.time().ticks();
    }
}
