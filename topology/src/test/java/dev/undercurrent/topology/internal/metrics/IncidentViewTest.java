package dev.undercurrent.topology.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Incident.Severity;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Which open incidents an instance shows when it has room for only two. */
class IncidentViewTest {
    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final IncidentView view = new IncidentView(new Meters(registry), 2);
    private final IncidentView.Part task = view.newPart();

    private static Incident incident(String series, Event.Kind kind, Severity severity) {
        return new Incident(
                series + kind,
                series,
                kind,
                Optional.empty(),
                severity,
                Optional.empty(),
                0,
                Optional.empty(),
                "",
                Optional.empty());
    }

    private static void open(IncidentView.Part part, String series, Severity severity) {
        part.set(series, List.of(incident(series, Event.Kind.ANOMALY, severity)));
    }

    private void assertShown(double leftOut, String... series) {
        assertThat(view.open()).map(Incident::series).containsExactly(series);
        assertThat(registry.find("undercurrent.incident.open").gauges())
                .map(gauge -> gauge.getId().getTag("series"))
                .containsOnly(series);
        assertThat(registry.get("undercurrent.incidents.left.out").gauge().value())
                .isEqualTo(leftOut);
    }

    @Test
    void thoseBeyondTheCapAreCountedOnceUntilTheyClose() {
        List.of("a", "b", "c", "d", "c", "a").forEach(series -> open(task, series, Severity.WARNING));
        assertShown(2, "a", "b");
        assertThat(task.seriesToAdd()).isEmpty();

        task.set("d", List.of());
        assertShown(1, "a", "b");
    }

    @Test
    void aCriticalOneDisplacesAWarningOfAnyTaskWhichComesBackWhenThereIsRoom() {
        IncidentView.Part other = view.newPart();
        open(task, "a", Severity.WARNING);
        List.of("x", "y", "z").forEach(series -> open(other, series, Severity.CRITICAL));
        assertShown(2, "x", "y");

        other.close();
        assertShown(1);
        assertThat(task.seriesToAdd()).containsExactly("a");
        open(task, "a", Severity.WARNING);
        assertShown(0, "a");
    }

    @Test
    void aCriticalOneThatWasLeftOutIsAskedForThoughAWarningHasTakenTheFreePlace() {
        List.of("x", "y", "z").forEach(series -> open(task, series, Severity.CRITICAL));
        task.set("x", List.of());
        open(task, "a", Severity.WARNING);

        assertThat(task.seriesToAdd()).containsExactly("z");
    }

    @Test
    void anIncidentKeepsItsPlaceWhenItsSeriesOpensAnother() {
        List.of("a", "b").forEach(series -> open(task, series, Severity.WARNING));
        task.set(
                "a",
                List.of(
                        incident("a", Event.Kind.SILENT, Severity.WARNING),
                        incident("a", Event.Kind.ANOMALY, Severity.WARNING)));

        assertShown(1, "a", "b");
        assertThat(view.open()).allMatch(incident -> incident.kind() == Event.Kind.ANOMALY);
    }

    @Test
    void aSeriesThatIsSplitOverTwoTasksKeepsItsGaugeUntilBothHaveClosed() {
        IncidentView.Part other = view.newPart();
        open(task, "a", Severity.WARNING);
        open(other, "a", Severity.WARNING);

        task.close();
        assertShown(0, "a");
        other.close();
        assertShown(0);
    }
}
