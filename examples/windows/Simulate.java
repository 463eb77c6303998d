import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Prints the simulated records of one example in this folder. Run it as it is: java Simulate.java bars */
public final class Simulate {
    /** A Monday, when New York's market opens. */
    private static final Instant START = Instant.parse("2024-01-08T14:30:00Z");

    private static final int DAY = 86_400;
    private static final Random RANDOM = new Random(1);
    private static final StringBuilder OUT = new StringBuilder();

    private Simulate() {}

    public static void main(String[] arguments) {
        Map<String, Runnable> examples = Map.of(
                "bars", Simulate::bars,
                "hedge", Simulate::hedge,
                "requests", Simulate::requests,
                "machine", Simulate::machine,
                "thermometers", Simulate::thermometers);
        if (arguments.length != 1 || !examples.containsKey(arguments[0])) {
            System.err.println("Name one example: bars, hedge, requests, machine or thermometers");
            System.exit(2);
        }
        examples.get(arguments[0]).run();
        System.out.print(OUT);
    }

    /** Adds a row at so many seconds after the start. */
    private static void row(double seconds, String format, Object... cells) {
        OUT.append(START.plusMillis((long) (1000 * seconds)));
        OUT.append(String.format(Locale.ROOT, "," + format + "\n", cells));
    }

    /** The time to the next of some events that come at random. */
    private static double gap(double meanSeconds) {
        return -meanSeconds * Math.log(1 - RANDOM.nextDouble());
    }

    private static double noise(double sd) {
        return sd * RANDOM.nextGaussian();
    }

    /** Three days of trades at the bid or the ask. A minute's return has a standard deviation of 0.05%, and on the last day of 0.1%. */
    private static void bars() {
        OUT.append("time,symbol,price\n");
        double price = 150;
        for (int day = 0; day < 3; day++) {
            price *= Math.exp(noise(0.01));
            double sd = day < 2 ? 0.0005 : 0.001;
            for (double second = 0, gap = gap(4); second + gap < 6.5 * 3600; second += gap, gap = gap(4)) {
                price *= Math.exp(noise(sd * Math.sqrt(gap / 60)));
                row(day * DAY + second + gap, "ACME,%.2f", price + (RANDOM.nextBoolean() ? 0.01 : -0.01));
            }
        }
    }

    private static void hedge() {
        OUT.append("time,symbol,price\n");
        double price = 50;
        for (double second = 0; second < DAY; second += gap(8)) {
            price += noise(0.02);
            double ratio = 1.5 + 0.2 * second / DAY;
            if (RANDOM.nextInt(3) == 0) {
                row(second, "AAA,%.2f", ratio * price + noise(0.2));
            } else {
                row(second, "BBB,%.2f", price);
            }
        }
    }

    private static void requests() {
        OUT.append("time,service,latency,status\n");
        for (double second = 0; second < 6 * 3600; second += gap(0.4)) {
            if (second < 5 * 3600 || second >= 5 * 3600 + 600) {
                row(second, "checkout,%.1f,%d", 80 * Math.exp(noise(0.4)), RANDOM.nextInt(50) == 0 ? 503 : 200);
            }
        }
    }

    private static void machine() {
        OUT.append("time,sensor,site,value\n");
        List<String> sites = List.of("north", "south");
        double[] loads = new double[sites.size()];
        for (int second = 0; second < 3000; second++) {
            for (int pump = 0; pump < loads.length; pump++) {
                loads[pump] = 0.98 * loads[pump] + noise(0.2);
                double load = loads[pump];
                double wear = pump == 0 && second >= 2000 && second < 2400 ? 0.5 : 0;
                String site = sites.get(pump);
                row(second, "flow,%s,%.2f", site, 120 + 10 * load + noise(1));
                row(second, "current,%s,%.2f", site, 14 + load + wear + noise(0.1));
                row(second, "pressure,%s,%.2f", site, 5 - 0.3 * load + noise(0.05));
                row(second, "temperature,%s,%.0f", site, 61 + noise(0.3));
            }
        }
    }

    private static void thermometers() {
        OUT.append("time,sensor,value\n");
        for (int step = 0; step < 4000; step++) {
            double room = 21 + 1.5 * Math.sin(2 * Math.PI * step / 720);
            for (int sensor = 1; sensor <= 3; sensor++) {
                double drift = sensor == 2 ? Math.max(0, step - 2000) * 0.1 / 360 : 0;
                row(10 * step + sensor, "t%d,%.2f", sensor, room + drift + noise(0.1));
            }
        }
    }
}
