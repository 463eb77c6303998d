package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command {@code check --notify}. */
class TrialMessageTest {
    @TempDir
    Path folder;

    @Test
    void eachReceiverGetsOneAndAFailureIsNamedWithoutItsAddress() throws IOException {
        try (Webhooks hooks = new Webhooks()) {
            Path config = Files.writeString(folder.resolve("p.yaml"), """
                    topics: {incidents: incidents}
                    notify:
                      - {type: webhook, name: hook, url: '%s'}
                      - {type: slack, name: chat, url: '%s'}
                      - {type: alertmanager, name: pager, url: '%s'}
                    """.formatted(
                            hooks.url("/sesame1"), hooks.url("/sesame2"), hooks.url("")));
            assertThat(Commands.run("check", "-c", config).code()).isZero();
            assertThat(hooks.bodies("/sesame1")).isEmpty();

            assertThat(Commands.run("check", "-c", config, "--notify").code()).isZero();
            assertThat(hooks.bodies("/sesame1")).singleElement().asString().contains("\"state\":\"closed\"");
            assertThat(hooks.bodies("/sesame2")).singleElement().asString().contains("trial message");
            assertThat(hooks.bodies("/api/v2/alerts"))
                    .singleElement()
                    .asString()
                    .contains("UndercurrentTrial", "endsAt");

            hooks.down.add("/sesame1");
            Commands.Result result = Commands.run("check", "-c", config, "--notify");
            assertThat(result.code()).isEqualTo(1);
            assertThat(result.err())
                    .contains("hook did not take the trial message: it answers with HTTP 503", "pager took");
            assertThat(result.out() + result.err()).doesNotContain("sesame", "127.0.0.1");
        }
    }

    @Test
    void withoutReceiversItFails() {
        Commands.Result result = Commands.run("check", "--notify");

        assertThat(result.code()).isNotZero();
        assertThat(result.err()).contains("no receivers under notify");
    }
}
