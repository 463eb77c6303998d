package dev.undercurrent.serdes.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HttpAddressTest {
    @Test
    void aHostMayHaveAnUnderscoreUnlessItIsToBeVerified() {
        HttpAddress address = HttpAddress.parse("http://me:p%40ss@schema_registry:8081/api?x=1")
                .orElseThrow();
        assertThat(address.user()).contains("me:p@ss");
        assertThat(address.withoutUser()).isEqualTo("http://schema_registry:8081/api?x=1");
        assertThat(Stream.of(
                                "https://schema_registry",
                                "ftp://host",
                                "http://host:99999",
                                "http://a b",
                                "http://",
                                "http://me:p@ss@host")
                        .flatMap(text -> HttpAddress.parse(text).stream()))
                .isEmpty();
    }
}
