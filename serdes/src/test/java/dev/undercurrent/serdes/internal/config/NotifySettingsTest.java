package dev.undercurrent.serdes.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.serdes.internal.text.InputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The {@code notify} section, and that it keeps its secrets. */
class NotifySettingsTest {
    private static final Map<String, String> ENVIRONMENT =
            Map.of("HOOK", "https://a.example/sesame", "KEY", "sesame42");

    private static Configuration parse(String section) {
        return Configuration.parse("p.yaml", "topics: {incidents: incidents}\nnotify: " + section, ENVIRONMENT);
    }

    private static List<String> names(String section) {
        return parse(section).receivers().stream().map(ReceiverSettings::name).toList();
    }

    @Test
    void aNameDependsOnNeitherTheOrderNorTheOtherReceiversNorAPassword() {
        String literal = "{type: webhook, url: 'http://ann:sesame@a.example/sesame'}";
        String alone =
                names("[" + literal.replace("ann:sesame", "ann:other") + "]").get(0);

        assertThat(alone).matches("webhook-[0-9a-f]{8}");
        assertThat(names("[{type: webhook, url: '${UNSET}'}, " + literal
                        + ", {type: slack, name: ops, url: '${HOOK}'}]"))
                .containsExactly("webhook-UNSET", alone, "ops");
    }

    @Test
    void tokensAndHeadersComeFromTheEnvironment() {
        ReceiverAddress address = parse("[{type: webhook, url: '${HOOK}', token: '${KEY}', headers: {X-Team: ops}}]")
                .receivers()
                .get(0)
                .resolve();

        assertThat(address.url()).hasToString("https://a.example/sesame");
        assertThat(address.headers())
                .containsOnly(Map.entry("Authorization", "Bearer sesame42"), Map.entry("X-Team", "ops"));
        assertThat(address.secrets()).containsExactly("https://a.example/sesame", "sesame42");
        assertThat(address.toString()).doesNotContain("sesame");
    }

    @Test
    void whatIsPrintedHasVariablesAndNoSecrets() {
        Configuration configuration = parse("[{type: slack, url: 'https://a.example/sesame', token: '${T:-sesame}',"
                + " headers: {X-Key: sesame}}, {type: webhook, url: '${HOOK}'}]");

        assertThat(YamlWriter.write(configuration.effective()))
                .contains("${HOOK}", "[hidden]")
                .doesNotContain("sesame");
        assertThat(YamlWriter.write(configuration.writtenOutsideRules(notice -> {})))
                .contains("${HOOK}", "${NOTIFY_0_URL}")
                .doesNotContain("sesame");
    }

    @Test
    void itNeedsTheTopic() {
        assertThatThrownBy(() -> Configuration.parse("p.yaml", "notify: [{type: slack, url: '${UNSET}'}]", Map.of()))
                .hasMessageStartingWith("p.yaml:1: notify needs topics.incidents");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'https://a.example/sesame' | notify must be a list
            ['https://a.example/sesame'] | notify[0] must be a mapping
            [{'https://a.example/sesame': 1}] | is not a setting here
            [{type: sesame, url: '${HOOK}'}] | type must be one of
            [{type: slack}] | url is missing
            [{type: slack, url: [sesame]}] | url must be text
            [{type: slack, url: '${UNSET}'}] | uses ${UNSET}, which is not set
            [{type: slack, url: 'ftp://a.example/sesame'}] | url must be an address
            [{type: slack, url: 'http://a.example/open sesame'}] | url must be an address
            [{type: slack, url: 'http://a.example:99999/sesame'}] | url must be an address
            [{type: slack, url: '${HOOK}', name: '${HOOK}'}] | name must be up to 100
            [{type: slack, url: '${HOOK}', token: sesame€}] | token must be one line
            [{type: slack, url: '${HOOK}', headers: {Host: sesame}}] | headers.Host cannot be set
            [{type: slack, url: '${HOOK}', headers: {'Key: sesame': 1}}] | headers must have names
            [{type: slack, url: '${HOOK}', token: sesame, headers: {authorization: x}}] | may have only one of
            [{type: slack, url: '${HOOK}'}, {type: slack, url: '${HOOK}'}] | give each a name of its own
            """)
    void anErrorNamesItsCauseAndQuotesNoSecret(String section, String cause) {
        assertThatThrownBy(() -> parse(section).receivers().forEach(ReceiverSettings::resolve))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("p.yaml:2: ")
                .hasMessageContaining(cause)
                .hasMessageNotContaining("sesame");
    }
}
