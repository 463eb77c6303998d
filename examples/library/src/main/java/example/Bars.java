package example;

import dev.undercurrent.filters.Assembler;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.Windows;
import dev.undercurrent.filters.spec.GroupSpec;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.filters.spec.WindowSpec;
import dev.undercurrent.topology.Undercurrent;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** Windows and groups, in Kafka Streams and without it. */
public final class Bars {
    private Bars() {}

    /** Makes bars of all trades, and one series of each site's pump. */
    public static Undercurrent inStreams() {
        Windows windows = Windows.of(
                        WindowSpec.of("trades.*", Duration.ofMinutes(1)).take("last").hours("Mon-Fri 09:30-16:00"),
                        GroupSpec.of("pump", Duration.ofSeconds(1), "flow", "current").by("site"))
                .in(ZoneId.of("America/New_York"));
        Undercurrent undercurrent = Undercurrent.of(
                        Rule.builder(Models.autoJoint().values("flow", "current")).match("pump*").build(),
                        Rule.builder(Models.autoLevel()).build())
                .withWindows(windows);
        return undercurrent;
    }

    /** The estimates of one stock's bars. */
    public static List<Estimate> withoutKafka(List<Tick> trades) {
        List<Estimate> estimates = new ArrayList<>();
        Series bars = new Series("ACME", Rule.builder(Models.autoLevel()).build());
        Assembler assembler = Windows.of(WindowSpec.of("*", Duration.ofMinutes(1)).take("last"))
                .assembler((name, bar) -> bars.accept(bar, estimates::add));
        trades.forEach(trade -> assembler.accept("ACME", trade).ifPresent(System.err::println));
        assembler.finish();
        return estimates;
    }
}
