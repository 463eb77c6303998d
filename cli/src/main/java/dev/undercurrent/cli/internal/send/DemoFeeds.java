package dev.undercurrent.cli.internal.send;

import dev.undercurrent.filters.Simulator;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.service.internal.page.Board;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The demo's simulated feeds. The sensors drop a reading or glitch now and then, as real ones do. */
public final class DemoFeeds {
    private static final String SHOP = "shop.orders";
    private static final List<String> NAMES =
            List.of("fx.EURUSD", "fx.USDJPY", "index.SPX", "sensor.boiler", SHOP, "web.requests");
    private static final int HISTORY = 400;
    private static final double DROP_RATE = 0.01;
    private static final double GLITCH_RATE = 0.002;
    private static final double GLITCH = 4;

    /** The shop's orders fall to this share for a few steps, soon after the start and then every five minutes. */
    private static final double SHARE_LEFT = 0.6;

    private static final int FIRST_INCIDENT = HISTORY + 60;

    private static final int BETWEEN_INCIDENTS = 3000;
    private static final int INCIDENT_STEPS = 8;

    /** The pump's motor draws too much current for ten seconds, some time after the shop has recovered. */
    private static final int PUMP_FAULT = FIRST_INCIDENT + 500;

    private static final int PUMP_FAULT_STEPS = 100;

    /** The disk fills by this much at each step, and is emptied soon after it has passed its bound. */
    private static final double DISK_SLOPE = 0.01;

    private static final int DISK_CYCLE = 3000;

    private final Map<String, Simulator> simulators = new LinkedHashMap<>();
    private final TickSender sender;
    private final Board board;
    private final SplittableRandom faults = new SplittableRandom(1);
    private final SplittableRandom noise = new SplittableRandom(2);

    /** How hard the pump works, which all three of its sensors follow. */
    private double load;

    private long step;

    public DemoFeeds(Rules rules, TickSender sender, Board board) {
        this.sender = sender;
        this.board = board;
        NAMES.forEach(
                name -> simulators.put(name, new Simulator(rules.find(name).orElseThrow(), name, 1)));
    }

    /** Sends the recent past, so that the charts don't start empty. */
    public void sendHistory(Duration spacing) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        for (int back = HISTORY; back > 0; back--) {
            send(now.minus(spacing.multipliedBy(back)));
        }
    }

    public void send(Instant time) {
        simulators.forEach((name, simulator) -> {
            boolean incident =
                    name.equals(SHOP) && Math.floorMod(step - FIRST_INCIDENT, BETWEEN_INCIDENTS) < INCIDENT_STEPS;
            double value = simulator.next()[0] * (incident ? SHARE_LEFT : 1);
            double chance = name.startsWith("sensor.") ? faults.nextDouble() : 0.5;
            board.reveal(name, step, simulator.state());
            sender.send(
                    name,
                    Tick.of(chance < DROP_RATE ? Double.NaN : chance > 1 - GLITCH_RATE ? value + GLITCH : value)
                            .at(time));
        });
        sender.send("disk.used", Tick.of(disk()).at(time));
        sender.send("pump", Tick.of(pump()).at(time));
        step++;
    }

    /** It starts at 72%, so the warning that it will pass 90% comes two minutes into the demo. */
    private double disk() {
        return 65 + DISK_SLOPE * (double) ((step + 700) % DISK_CYCLE) + 0.3 * noise.nextGaussian();
    }

    private double[] pump() {
        load = 0.97 * load + 0.25 * noise.nextGaussian();
        boolean fault = step >= PUMP_FAULT && (step - PUMP_FAULT) % BETWEEN_INCIDENTS < PUMP_FAULT_STEPS;
        return new double[] {
            120 + 8 * load + noise.nextGaussian(),
            14 + load + 0.1 * noise.nextGaussian() + (fault ? 1.5 : 0),
            3.2 + 0.2 * load + 0.03 * noise.nextGaussian()
        };
    }
}
