package dev.undercurrent.serdes.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.RejectedException;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.ArrayValue;
import io.opentelemetry.proto.common.v1.InstrumentationScope;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.AggregationTemporality;
import io.opentelemetry.proto.metrics.v1.Gauge;
import io.opentelemetry.proto.metrics.v1.Histogram;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import io.opentelemetry.proto.metrics.v1.ScopeMetrics;
import io.opentelemetry.proto.metrics.v1.Sum;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Requests that OpenTelemetry's own classes have written. */
class OtlpTest {
    private static final long NANOS = 1_700_000_000_000_000_000L;
    private static final String TIME = " 2023-11-14T22:13:20Z";

    private static NumberDataPoint.Builder point(double value) {
        return NumberDataPoint.newBuilder().setTimeUnixNano(NANOS).setAsDouble(value);
    }

    private static Metric gauge(String name, NumberDataPoint.Builder point) {
        return Metric.newBuilder()
                .setName(name)
                .setGauge(Gauge.newBuilder().addDataPoints(point))
                .build();
    }

    private static Metric sum(boolean monotonic, AggregationTemporality temporality) {
        return Metric.newBuilder()
                .setName("n")
                .setSum(Sum.newBuilder()
                        .setIsMonotonic(monotonic)
                        .setAggregationTemporality(temporality)
                        .addDataPoints(point(0).setAsInt(7).setStartTimeUnixNano(NANOS - 1)))
                .build();
    }

    private static ScopeMetrics scope(String name, Metric... metrics) {
        return ScopeMetrics.newBuilder()
                .setScope(InstrumentationScope.newBuilder().setName(name))
                .addAllMetrics(List.of(metrics))
                .build();
    }

    private static byte[] request(ScopeMetrics... scopes) {
        return MetricsData.newBuilder()
                .addResourceMetrics(ResourceMetrics.newBuilder().addAllScopeMetrics(List.of(scopes)))
                .build()
                .toByteArray();
    }

    static byte[] example() {
        AnyValue list = AnyValue.newBuilder()
                .setArrayValue(
                        ArrayValue.newBuilder().addValues(AnyValue.newBuilder().setIntValue(5)))
                .build();
        NumberDataPoint.Builder tagged = point(0).addAttributes(KeyValue.newBuilder()
                        .setKey("le")
                        .setValue(AnyValue.newBuilder().setDoubleValue(10)))
                .addAttributes(KeyValue.newBuilder().setKey("ids").setValue(list));
        Metric histogram = Metric.newBuilder()
                .setName("h")
                .setHistogram(Histogram.newBuilder()
                        .addDataPoints(HistogramDataPoint.newBuilder()
                                .setTimeUnixNano(NANOS)
                                .setCount(3)
                                .addBucketCounts(3)))
                .build();
        return request(scope("a", gauge("g", tagged), histogram));
    }

    @Test
    void protobufGivesTheSeriesAndValuesThatJsonDoes() {
        Decoding decoding = new Decoding("format: otlp");
        assertThat(decoding.of(null, example()))
                .hasSize(3)
                .isEqualTo(decoding.of(null, """
            {'resourceMetrics':[{'scopeMetrics':[{'scope':{'name':'a'},'metrics':[
              {'name':'g','gauge':{'dataPoints':[{'timeUnixNano':'1700000000000000000','asDouble':0,'attributes':[
                {'key':'le','value':{'doubleValue':10}},{'key':'ids','value':{'arrayValue':{'values':[{'intValue':'5'}]}}}]}]}},
              {'name':'h','histogram':{'dataPoints':[{'timeUnixNano':'1700000000000000000','count':'3'}]}}]}]}]}"""))
                .contains("h.count [3.0]" + TIME, "h.sum [NaN]" + TIME);
        assertThat(new Decoding("").of(new byte[] {'k'}, example()))
                .singleElement()
                .asString()
                .contains("set input.format to otlp");
    }

    @Test
    void onlyMonotonicSumsAreCountersAndTheStandardFormKeepsThat() throws RejectedException {
        List<Tick> ticks = new Decoding("format: otlp")
                .ticks(request(scope(
                        "a",
                        sum(true, AggregationTemporality.AGGREGATION_TEMPORALITY_CUMULATIVE),
                        sum(true, AggregationTemporality.AGGREGATION_TEMPORALITY_DELTA),
                        sum(false, AggregationTemporality.AGGREGATION_TEMPORALITY_CUMULATIVE))));
        Optional<Instant> since = Optional.of(Instant.EPOCH.plusNanos(NANOS - 1));
        assertThat(ticks.stream().map(Tick::counter))
                .containsExactly(
                        Optional.of(new Tick.Counter(false, since)),
                        Optional.of(new Tick.Counter(true, since)),
                        Optional.empty());
        for (Tick tick : ticks) {
            assertThat(TickInterpreter.of(InputMapping.DEFAULT).interpret(TickJson.read("s", TickJson.write(tick))))
                    .isEqualTo(tick);
            assertThat(StoredTicks.read(new StateReader(StateWriter.bytes(out -> StoredTicks.write(tick, out)))))
                    .isEqualTo(tick);
        }
    }

    @Test
    void oneNameInTwoScopesIsTwoSeriesAndOtherNamesStay() {
        assertThat(new Decoding("format: otlp")
                        .of(
                                null,
                                request(
                                        scope("a", gauge("t", point(1)), gauge("u", point(3))),
                                        scope("b", gauge("t", point(2))))))
                .containsExactly(
                        "t{otel.scope.name=a} [1.0]" + TIME, "u [3.0]" + TIME, "t{otel.scope.name=b} [2.0]" + TIME);
    }

    @Test
    void scopesInSeparateRecordsAreReportedUntilTheSettingsNameThem() {
        Decoding plain = new Decoding("format: otlp");
        Decoding told = new Decoding("format: otlp, distinguish: t");
        for (String name : List.of("a", "b", "a")) {
            byte[] request = request(scope(name, gauge("t", point(1))));
            plain.of(null, request);
            assertThat(told.of(null, request)).containsExactly("t{otel.scope.name=" + name + "} [1.0]" + TIME);
        }
        assertThat(plain.notices).singleElement().asString().contains("input.distinguish");
        assertThat(told.notices).isEmpty();
    }
}
