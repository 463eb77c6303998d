package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.registry.StandInRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Damaged records in every format end as ticks or rejections, and never as an exception. */
class DamagedRecordsTest {
    private static final byte[] MARKS = "{}[]\",:.-e9 \n\\=#\0".getBytes(UTF_8);

    private static byte[] text(String text) {
        return text.replace('\'', '"').getBytes(UTF_8);
    }

    /** An intact record for each {@code input} section. */
    static Map<String, byte[]> samples() throws IOException {
        return new TreeMap<>(Map.of(
                "format: influx",
                        text("cpu,host=a\\ b,c=d idle=1.5e3,n=2i,s='x\\'y',b=t 1700000000000000000\nmem used=1"),
                "format: senml",
                        text("[{'bn':'d:','bt':1.7e9,'bv':2,'n':'t','v':0.1},{'n':'h','t':-5,'s':1e2,'bver':10}]"),
                "format: otlp",
                        text(
                                "{'resourceMetrics':[{'resource':{'attributes':[{'key':'h','value':{'intValue':1}}]},'scopeMetrics':[{'metrics':[{'name':'m','summary':{'dataPoints':[{'timeUnixNano':'1','sum':1}]}}]}]}]}"),
                "each: r, tags: t, fields: '*', series: [$key, n], where: {n: '*'}",
                        text("{'n':'a','t':{'x':[1]},'r':[{'time':1,'a':1,'b':{'c':'2'}}]}"),
                "time: t, zone: Europe/Berlin",
                        text(
                                "{'schema':{'type':'struct','fields':[{'field':'t','name':'io.debezium.time.Date'},{'field':'value','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},'payload':{'t':19000,'value':'AQI='}}"),
                "format: avro, tags: labels, time: at, fields: '*'", FramedFormatsTest.avro(2, 3, 4f, 5),
                "format: protobuf, tags: labels, time: at, fields: '*'",
                        FramedFormatsTest.protobuf(Instant.ofEpochSecond(9, 9), 1, 2L, 3, true),
                "format: double", ByteBuffer.allocate(8).putDouble(1.5).array()));
    }

    private static void fuzz(int trials) throws IOException {
        try (StandInRegistry server = FramedFormatsTest.newServer()) {
            Registry registry = server.client("");
            samples().forEach((section, intact) -> {
                Decoding decoding = new Decoding(section, registry);
                SplittableRandom random = new SplittableRandom(section.hashCode());
                // The schema's id stays, as another would only be unknown.
                int from = intact[0] == 0 ? Frame.HEADER_BYTES : 0;
                Set<Boolean> outcomes = new HashSet<>();
                for (int trial = 0; trial < trials; trial++) {
                    byte[] record = Arrays.copyOf(
                            intact,
                            intact.length - (random.nextInt(8) == 0 ? random.nextInt(intact.length - from) : 0));
                    for (int damage = random.nextInt(1, 4); damage > 0; damage--) {
                        record[random.nextInt(from, record.length)] = switch (random.nextInt(3)) {
                            case 0 -> (byte) random.nextInt();
                            case 1 -> MARKS[random.nextInt(MARKS.length)];
                            default -> record[random.nextInt(record.length)];
                        };
                    }
                    decoding.of(text("k"), record).forEach(line -> outcomes.add(line.startsWith("unreadable")));
                }
                assertThat(outcomes).as(section).containsExactlyInAnyOrder(true, false);
            });
        }
    }

    @Test
    void aFewThousandOfEach() throws IOException {
        fuzz(3000);
    }

    @Test
    @Tag("slow")
    void fiftyThousandOfEach() throws IOException {
        fuzz(50_000);
    }

    @Test
    @Tag("soak")
    void halfAMillionOfEach() throws IOException {
        fuzz(500_000);
    }
}
