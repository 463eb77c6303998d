package dev.undercurrent.bench;

import java.io.IOException;
import java.util.List;

/** The table of a million Kalman series with four ticks each. It is one run, as its figures are held against nothing. */
final class MillionSeries {
    private static final int SERIES = 1_000_000;

    private MillionSeries() {}

    static void start(List<String> options) throws IOException {
        ProcessBuilder command = Worker.java(Worker.CHECKOUT, options, "3g", MillionSeries.class);
        if (command.inheritIO().start().onExit().join().exitValue() != 0) {
            throw new IOException("The run of a million series has failed");
        }
    }

    public static void main(String[] arguments) throws IOException {
        Table.header("what", "measured");
        long empty = InProcess.heap();
        Pipeline pipeline = new Pipeline(Workload.KALMAN, TickFeed.Naming.KEY, SERIES);
        print("the first tick of each series", SERIES / pipeline.workOff(SERIES), "ticks a second");
        print("later ticks", 3 * SERIES / pipeline.workOff(3 * SERIES), "ticks a second");
        print("heap", (InProcess.heap() - empty) / 1048576.0, "MB");
        print("local store on disk", pipeline.storeBytes() / 1048576.0, "MB");
        print("changelog for each tick, before compaction", pipeline.changelogPerTickAfter(0), "B");
        print("from a clean stop to output from every partition, with the local store", pipeline.restart(false), "s");
        print("the same without it, from the whole changelog", pipeline.restart(true), "s");
        System.exit(0);
    }

    private static void print(String what, double figure, String unit) {
        Table.row(what, Table.digits(figure) + " " + unit);
    }
}
