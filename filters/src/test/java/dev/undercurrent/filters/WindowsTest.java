package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.spec.AssemblySpec;
import dev.undercurrent.filters.spec.GroupSpec;
import dev.undercurrent.filters.spec.WindowSpec;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows and groups against a plain computation over the whole input. */
class WindowsTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private record Raw(String series, long millis, double value) {
        long minute() {
            return Math.floorDiv(millis, 60_000);
        }
    }

    private final Map<String, List<Tick>> made = new TreeMap<>();
    private final List<Rejection.Reason> refused = new ArrayList<>();

    private Assembler assemble(List<Raw> ticks, AssemblySpec<?>... entries) {
        made.clear();
        Assembler assembler = Windows.of(entries)
                .assembler((name, tick) ->
                        made.computeIfAbsent(name, any -> new ArrayList<>()).add(tick));
        ticks.forEach(raw -> assembler
                .accept(raw.series, Tick.of(raw.value).at(Instant.ofEpochMilli(raw.millis)))
                .ifPresent(rejection -> refused.add(rejection.reason())));
        assembler.finish();
        return assembler;
    }

    /** Bursts and lulls, with shared times, missing values, zeros, both signs and many scales. */
    private static List<Raw> feed(String series, SplittableRandom random, int count) {
        List<Raw> ticks = new ArrayList<>();
        for (long millis = -200_000; ticks.size() < count; ) {
            millis += random.nextInt(80) == 0 ? random.nextInt(400_000) : 500L * random.nextInt(4);
            int kind = random.nextInt(20);
            double value = kind == 0 ? Double.NaN : kind == 1 ? 0 : Math.exp(4 * random.nextGaussian());
            ticks.add(new Raw(series, millis, kind == 2 ? -value : value));
        }
        return ticks;
    }

    /** Mixes feeds at any pace, each in its own order. */
    private static List<Raw> interleaved(List<List<Raw>> feeds, SplittableRandom random) {
        List<Iterator<Raw>> left =
                new ArrayList<>(feeds.stream().map(List::iterator).toList());
        List<Raw> mixed = new ArrayList<>();
        while (!left.isEmpty()) {
            Iterator<Raw> next = left.get(random.nextInt(left.size()));
            for (int run = random.nextInt(300); run > 0 && next.hasNext(); run--) {
                mixed.add(next.next());
            }
            left.removeIf(each -> !each.hasNext());
        }
        return mixed;
    }

    private static double plain(String take, double[] values) {
        double sum = Arrays.stream(values)
                .mapToObj(BigDecimal::new)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue();
        if (values.length == 0) {
            return take.equals("sum") || take.equals("count") ? 0 : Double.NaN;
        }
        return switch (take) {
            case "first" -> values[0];
            case "last" -> values[values.length - 1];
            case "min" -> Arrays.stream(values).min().orElseThrow();
            case "max" -> Arrays.stream(values).max().orElseThrow();
            case "sum" -> sum;
            case "mean" -> sum / values.length;
            case "count" -> values.length;
            default ->
                (double) Arrays.stream(values).filter(value -> value >= 2).count() / values.length;
        };
    }

    private static void assertPercentile(double found, double probability, double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        if (sorted.length == 0) {
            assertThat(found).isNaN();
            return;
        }
        double rank = probability * (sorted.length - 1);
        double below = sorted[(int) rank];
        double above = sorted[(int) Math.ceil(rank)];
        assertThat(found)
                .isCloseTo(
                        below + (rank % 1) * (above - below),
                        within(0.004 * Math.max(Math.abs(below), Math.abs(above))));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void everyTakeAgreesWithAPlainComputationForTicksThatAreOutOfOrderWithinGrace(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Raw> ticks = feed("x", random, 2000).stream()
                .map(raw -> new Raw("x", raw.millis - 1000L * random.nextInt(20), raw.value))
                .toList();
        String[] takes = {"first", "last", "min", "max", "mean", "sum", "count", "share", "p5", "p50", "p99.9"};
        assemble(ticks, WindowSpec.of("*", MINUTE).takeEach(takes).atLeast(2).grace(Duration.ofSeconds(20)));

        assertThat(refused).isEmpty();
        LongSummaryStatistics minutes = ticks.stream().mapToLong(Raw::minute).summaryStatistics();
        for (String take : takes) {
            Iterator<Tick> windows = made.get("x." + take).iterator();
            for (long minute = minutes.getMin(); minute <= minutes.getMax(); minute++) {
                long own = minute;
                List<Raw> within = ticks.stream()
                        .filter(raw -> raw.minute() == own)
                        .sorted(Comparator.comparingLong(Raw::millis))
                        .toList();
                double[] values = within.stream()
                        .mapToDouble(Raw::value)
                        .filter(Double::isFinite)
                        .toArray();
                Tick window = windows.next();
                assertThat(window.time()).contains(Instant.ofEpochSecond(60 * minute));
                assertThat(window.window()).contains(new Tick.Window(within.size(), minute == minutes.getMax(), false));
                if (take.startsWith("p")) {
                    assertPercentile(window.value(0), Double.parseDouble(take.substring(1)) / 100, values);
                } else {
                    assertThat(window.values()).as(take).containsExactly(plain(take, values));
                }
            }
            assertThat(windows).isExhausted();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void aWindowOverTagsGivesTheSameBitsAtAnyPaceOfItsSeries(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<List<Raw>> feeds = Stream.of("a", "b", "c")
                .map(host -> feed("x{host=" + host + ",region=eu}", random, 700))
                .toList();
        WindowSpec window = WindowSpec.of("x{*", MINUTE).by("region").takeEach("sum", "first", "last", "p90");
        assemble(interleaved(feeds, random), window);
        Map<String, List<Tick>> first = new TreeMap<>(made);
        List<Raw> mixed = interleaved(feeds, random);
        assemble(mixed, window);

        assertThat(refused).isEmpty();
        assertThat(made).isEqualTo(first).hasSize(4);
        for (Tick sum : made.get("x.sum{region=eu}")) {
            long minute = sum.time().orElseThrow().getEpochSecond() / 60;
            double[] values = mixed.stream()
                    .filter(raw -> raw.minute() == minute)
                    .mapToDouble(Raw::value)
                    .filter(Double::isFinite)
                    .toArray();
            assertThat(sum.value(0)).isEqualTo(plain("sum", values));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "3, 90", "4, 150", "5, 600", "6, 600"})
    void theJoinHasEachMemberAsOfTheWindowsEndAtAnyPace(long seed, int maxAge) {
        SplittableRandom random = new SplittableRandom(seed);
        List<List<Raw>> feeds = Stream.of("a", "b", "u")
                .map(name -> feed(name, random, 300 + random.nextInt(900)))
                .toList();
        assemble(
                interleaved(feeds, random),
                GroupSpec.of("g", MINUTE, "a", "b").inputs("u").maxAge(Duration.ofSeconds(maxAge)));

        assertThat(refused).isEmpty();
        LongSummaryStatistics minutes =
                feeds.stream().flatMap(List::stream).mapToLong(Raw::minute).summaryStatistics();
        assertThat(made.get("g")).hasSize((int) (minutes.getMax() - minutes.getMin() + 1));
        for (Tick joined : made.get("g")) {
            long end = joined.time().orElseThrow().toEpochMilli() + 60_000;
            double[] asOf = feeds.stream()
                    .mapToDouble(member -> member.stream()
                            .filter(raw -> raw.millis < end && end - raw.millis <= 1000L * Math.max(60, maxAge))
                            .mapToDouble(Raw::value)
                            .filter(Double::isFinite)
                            .reduce(Double.NaN, (earlier, later) -> later))
                    .toArray();
            if (Double.isNaN(asOf[2])) {
                assertThat(joined.values()).containsExactly(Double.NaN, Double.NaN);
            } else {
                assertThat(joined.values()).containsExactly(asOf[0], asOf[1]);
                assertThat(joined.inputs()).containsExactly(asOf[2]);
            }
        }
    }

    private static List<Raw> atSeconds(long... seconds) {
        return Arrays.stream(seconds)
                .mapToObj(second -> new Raw("x", 1000 * second, (double) second))
                .toList();
    }

    @Test
    void aTickForAClosedWindowIsLateAndOneWrongClockClosesNone() {
        assemble(
                atSeconds(10, 61, 59, 62, 50_000, 63, 121),
                WindowSpec.of("*", MINUTE).take("count"));
        assertThat(refused).containsExactly(Rejection.Reason.LATE);
        assertThat(made.get("x")).map(tick -> tick.value(0)).containsExactly(1.0, 3.0, 1.0);
    }

    @Test
    void aFirstTickThatIsFarAheadMakesNoOtherLateAndIsReported() {
        Assembler assembler = assemble(
                atSeconds(40_000_000, 10, 20, 70), WindowSpec.of("*", MINUTE).take("count"));
        assertThat(refused).isEmpty();
        assertThat(made.get("x")).map(tick -> tick.value(0)).containsExactly(2.0, 1.0);
        assertThat(assembler.cautions()).singleElement().asString().contains("1 tick of \"x\"", "far ahead");
    }

    @Test
    void aFileInOrderOfTimeKeepsFewWindowsOpenForAHostThatHasGone() {
        List<Tick> sums = new ArrayList<>();
        Assembler assembler =
                Windows.of(WindowSpec.of("*", MINUTE).by().take("sum")).assembler((name, tick) -> sums.add(tick));
        for (long minute = 0; minute < 1500; minute++) {
            assembler.accept("x{host=a}", Tick.of(1).at(Instant.ofEpochSecond(60 * minute)));
            assembler.accept(minute < 5 ? "x{host=b}" : "x{host=c}", Tick.of(2).at(Instant.ofEpochSecond(60 * minute)));
        }
        assertThat(sums).hasSize(500).allMatch(tick -> tick.value(0) == 3);
    }

    @Test
    void aGapOfYearsGivesABoundedNumberOfEmptyWindows() {
        assemble(
                atSeconds(0, 300_000_000, 300_000_060),
                WindowSpec.of("*", MINUTE).take("count"));
        assertThat(made.get("x")).hasSize(5003);
        assertThat(made.get("x").get(5001).window()).contains(new Tick.Window(1, false, true));
    }

    @Test
    void noReturnSpansAClosure() {
        assemble(
                atSeconds(30, 90, 200, 86_430, 86_490),
                WindowSpec.of("*", MINUTE).take("last").hours("00:00-00:02"));
        List<Estimate> estimates = new ArrayList<>();
        Series series = new Series("x", Rule.of(Map.of("model", "auto-level", "transform", "difference")));
        made.get("x").forEach(tick -> series.accept(tick, estimates::add));
        assertThat(estimates)
                .map(estimate -> Arrays.toString(estimate.observed()))
                .containsExactly("[]", "[60.0]", "[]", "[60.0]");
    }

    @Test
    void aMemberThatNeverComesIsReportedAndTheOpenWindowsAreBounded() {
        long[] seconds = LongStream.range(0, 50_010).map(minute -> 60 * minute).toArray();
        Assembler assembler = assemble(atSeconds(seconds), GroupSpec.of("g", MINUTE, "x", "typo"));
        assertThat(made.get("g")).hasSize(seconds.length);
        assertThat(assembler.cautions())
                .hasSize(2)
                .anyMatch(text -> text.contains("no tick from \"typo\""))
                .anyMatch(text -> text.contains("50000 windows"));
    }

    @Test
    void aSeriesWithTheNameOfAnOutputIsRejected() {
        assemble(
                List.of(new Raw("g", 0, 1), new Raw("x.count", 0, 1), new Raw("y", 0, 1)),
                GroupSpec.of("g", MINUTE, "a", "b"),
                WindowSpec.of("x", MINUTE).takeEach("count"));
        assertThat(refused).containsExactly(Rejection.Reason.INVALID, Rejection.Reason.INVALID);
        assertThat(made).containsOnlyKeys("y");
    }

    @Test
    void wrongSettingsAreNamed() {
        WindowSpec window = WindowSpec.of("x", MINUTE);
        Map.<String, List<AssemblySpec<?>>>of(
                        "windows[0].take is missing", List.of(window),
                        "windows[0].take has \"p100\"", List.of(window.take("p100")),
                        "windows[0].atLeast is missing", List.of(window.take("share")),
                        "windows[0].keep is set", List.of(window.take("sum").keep(true)),
                        "windows[0].hours has", List.of(window.take("sum").hours("weekdays")),
                        "groups[0].values has \"x.p99\", which is made by windows[0]",
                                List.of(window.takeEach("p99"), GroupSpec.of("g", MINUTE, "x.p99")),
                        "groups[1].values has \"g\", which is made by groups[0]",
                                List.of(GroupSpec.of("g", MINUTE, "a"), GroupSpec.of("h", MINUTE, "g")),
                        "groups[0].inputs has \"a\"",
                                List.of(GroupSpec.of("g", MINUTE, "a").inputs("a")))
                .forEach((message, entries) -> assertThatThrownBy(
                                () -> Windows.of(entries.toArray(AssemblySpec<?>[]::new)))
                        .hasMessageStartingWith(message));
    }
}
