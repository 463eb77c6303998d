package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The formats that name their own series. */
class MetricFormatsTest {
    private static final Decoding INFLUX = new Decoding("format: influx");

    @Test
    void lineProtocolHasEscapesTypesAndCommentsAndABadLineSpoilsNoOther() {
        assertThat(INFLUX.of(null, """
                        # a comment
                        my\\ cpu,h\\=ost=a\\,b,path=C:\\x n=-3i,u=4u,s='a, \\'b\\'
                         c',up=t,x=1e3 1700000000000000001\r
                        broken v=1x
                        up s='only text'
                        late v=.5"""))
                .containsExactly(
                        "my cpu.n{h\\=ost=a\\,b,path=C:\\\\x} [-3.0] 2023-11-14T22:13:20.000000001Z",
                        "my cpu.u{h\\=ost=a\\,b,path=C:\\\\x} [4.0] 2023-11-14T22:13:20.000000001Z",
                        "my cpu.x{h\\=ost=a\\,b,path=C:\\\\x} [1000.0] 2023-11-14T22:13:20.000000001Z",
                        "unreadable: the line \"broken v=1x\" is not line protocol: the value \"1x\" is not a number, a boolean or a text in quotes",
                        "skipped",
                        "late.v [0.5]");
    }

    @Test
    void plainNamesChooseAmongALinesTagsAndFields() {
        assertThat(new Decoding("format: influx, where: {name: cpu, host: 'w*'}, tags: [host], fields: ['us*']")
                        .of(null, "cpu,host=w,rack=1 user=1,idle=2\ncpu,host=x user=3\nmem,host=w used=4"))
                .containsExactly("cpu.user{host=w} [1.0]", "skipped", "skipped");
    }

    @Property(tries = 1000, seed = "1")
    void everyPointReadsBackFromItsLine(@ForAll long seed) throws RejectedException {
        SplittableRandom random = new SplittableRandom(seed);
        Supplier<String> word = () -> "w"
                + random.ints(random.nextInt(5), 0, 8)
                        .mapToObj(i -> "a ,=\"#é{".substring(i, i + 1))
                        .collect(joining()) + "w";
        UnaryOperator<String> escaped = text -> text.replaceAll("[ ,=]", "\\\\$0");
        String name = word.get();
        String field = word.get();
        SortedMap<String, String> tags = new TreeMap<>();
        IntStream.range(0, random.nextInt(4)).forEach(i -> tags.put(word.get(), word.get()));
        double value = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-900, 900));
        long nanos = random.nextLong(1L << 59, 1L << 62);
        String line = escaped.apply(name)
                + tags.entrySet().stream()
                        .map(tag -> "," + escaped.apply(tag.getKey()) + "=" + escaped.apply(tag.getValue()))
                        .collect(joining())
                + " " + escaped.apply(field) + "=" + value + " " + nanos;
        assertThat(INFLUX.of(null, line.getBytes(UTF_8)))
                .containsExactly(SeriesNames.compose(name, field, SeriesNames.ending(tags)) + " [" + value + "] "
                        + Instant.EPOCH.plusNanos(nanos));
    }

    @Test
    void senmlAddsItsBasesAndTakesSmallTimesAsRelative() {
        Decoding senml = new Decoding("format: senml");
        assertThat(
                        senml.of(
                                null,
                                "[{'bn':'d:','bt':1.7e9,'bv':20,'n':'t','v':0.1},{'n':'t','t':-0.5,'v':0.2},{'n':'door','vb':true},{'bn':'e','bt':0,'t':-5,'s':7}]"))
                .containsExactly(
                        "d:t [20.1] 2023-11-14T22:13:20Z",
                        "d:t [20.2] 2023-11-14T22:13:19.500Z",
                        "e [7.0] 2023-12-31T23:59:55Z");
        assertThat(senml.of(null, "[{'n':'a','v':1,'scale_':2}]"))
                .singleElement()
                .asString()
                .contains("must be understood");
    }

    @Property(tries = 500, seed = "2")
    void aSenmlPackReadsAsItsResolvedForm(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        StringJoiner pack = new StringJoiner(",", "[", "]");
        List<String> expected = new ArrayList<>();
        int base = 0;
        for (int entry = 0; entry < 6; entry++) {
            boolean rebased = entry == 0 || random.nextBoolean();
            base = rebased ? random.nextInt(1000) : base;
            int own = random.nextInt(-50, 50);
            pack.add("{" + (rebased ? "'bn':'b%d/','bt':%d,'bv':%d,".formatted(base, 1_700_000_000 + base, base) : "")
                    + "'n':'n','t':%d,'v':%d}".formatted(own, own));
            expected.add("b" + base + "/n [" + (double) (base + own) + "] "
                    + Instant.ofEpochSecond(1_700_000_000L + base + own));
        }
        assertThat(new Decoding("format: senml").of(null, pack.toString())).isEqualTo(expected);
    }

    @Test
    void otlpHasTheAttributesOfResourceAndPointAndAHistogramsCountAndSum() {
        assertThat(new Decoding("format: otlp").of(null, """
                        {'resourceMetrics':[{'resource':{'attributes':[{'key':'host','value':{'stringValue':'a'}}]},'scopeMetrics':[{'metrics':[
                          {'name':'n','sum':{'dataPoints':[{'asInt':'3','timeUnixNano':'1700000000000000000','attributes':[{'key':'cpu','value':{'intValue':'0'}}]},{'flags':1,'asDouble':0}]}},
                          {'name':'h','histogram':{'dataPoints':[{'count':'2','sum':0.5}]}}]}]}]}"""))
                .containsExactly(
                        "n{cpu=0,host=a} [3.0] 2023-11-14T22:13:20Z",
                        "n{host=a} [NaN]",
                        "h.count{host=a} [2.0]",
                        "h.sum{host=a} [0.5]");
    }

    @Property(tries = 200, seed = "3")
    void everyOtlpPointIsOneTickWhateverTheOrderOfItsFields(@ForAll long seed) {
        Random random = new Random(seed);
        Function<List<String>, String> object = fields -> {
            List<String> shuffled = new ArrayList<>(fields);
            Collections.shuffle(shuffled, random);
            return "{" + String.join(",", shuffled) + "}";
        };
        List<String> expected = new ArrayList<>();
        StringJoiner resources = new StringJoiner(",", "{'resourceMetrics':[", "]}");
        for (int host = random.nextInt(4); host >= 0; host--) {
            double value = random.nextGaussian();
            expected.add("m{h=" + host + "} [" + value + "]");
            String metric = object.apply(
                    List.of("'name':'m'", "'unit':'s'", "'gauge':{'dataPoints':[{'asDouble':" + value + "}]}"));
            resources.add(object.apply(List.of(
                    "'scopeMetrics':[{'metrics':[" + metric + "]}]",
                    "'resource':{'attributes':["
                            + object.apply(List.of("'key':'h'", "'value':{'intValue':" + host + "}")) + "]}")));
        }
        assertThat(new Decoding("format: otlp").of(null, resources.toString())).isEqualTo(expected);
    }

    @Test
    void anOtlpPointsAttributeDoesNotHideItsResources() {
        assertThat(new Decoding("format: otlp").of(null, """
            {'resourceMetrics':[{'resource':{'attributes':[{'key':'h','value':{'stringValue':'a'}}]},'scopeMetrics':[{'metrics':[
              {'name':'n','gauge':{'dataPoints':[{'asInt':'3','attributes':[{'key':'h','value':{'stringValue':'b'}}]}]}}]}]}]}""")).containsExactly("n{h=b,resource.h=a} [3.0]");
    }
}
