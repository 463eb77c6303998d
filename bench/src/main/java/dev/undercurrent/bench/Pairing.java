package dev.undercurrent.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The figures of sides that took turns. It is the one way to measure: against another of ours, a peer or another build, or alone. */
final class Pairing {
    /** Each side's figure in each pair. */
    private final double[][] figures;

    /** Measures one side or two, whose commands are started as often as the schedule asks. */
    Pairing(Schedule schedule, int wantedPairs, List<ProcessBuilder> commands) throws IOException {
        int pairs = schedule.equals(Schedule.COUNT) ? 1 : wantedPairs;
        figures = new double[commands.size()][pairs];
        for (int from = 0; from < pairs; from += schedule.pairsPerProcess()) {
            List<Side> sides = new ArrayList<>();
            try {
                for (ProcessBuilder command : commands) {
                    sides.add(new Side(command));
                }
                for (Side side : sides) {
                    side.nextLine();
                }
                for (int pair = from; pair < Math.min(pairs, from + schedule.pairsPerProcess()); pair++) {
                    measurePair(schedule, sides, pair);
                }
            } finally {
                for (Side side : sides) {
                    side.close();
                }
            }
        }
    }

    /** The order is AB, BA, AB and so on, and the next pair starts the other way, so that a steady drift favours neither. */
    private void measurePair(Schedule schedule, List<Side> sides, int pair) throws IOException {
        double[][] turns = new double[sides.size()][schedule.turnsPerPair()];
        for (int turn = 0; turn < schedule.turnsPerPair(); turn++) {
            for (int place = 0; place < sides.size(); place++) {
                int side = (pair + turn + place) % sides.size();
                turns[side][turn] = sides.get(side).turn(schedule.turnMillis());
            }
        }
        for (int side = 0; side < sides.size(); side++) {
            figures[side][pair] = Spread.of(turns[side]).median();
        }
    }

    Spread of(int side) {
        return Spread.of(figures[side]);
    }

    /** One side's figure over the other's, divided within each pair, where the machine's speed cancels. */
    Spread ratio(int numerator, int denominator) {
        return Spread.of(IntStream.range(0, figures[numerator].length)
                .mapToDouble(pair -> figures[numerator][pair] / figures[denominator][pair])
                .toArray());
    }
}
