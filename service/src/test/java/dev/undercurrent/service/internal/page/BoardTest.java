package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

class BoardTest {
    private static long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    @Test
    void moreSeriesThanFitTakeNoMoreOfTheHeapThanItsBoundAndItSaysThatSomeAreLeftOut() {
        long bound = 48 << 20;
        String rest = "\",\"step\":1,\"status\":\"ok\",\"observed\":[" + "1.5,".repeat(110) + "1]}";
        long before = heap();
        Board board = new Board(bound);
        for (int tick = 0; tick < 300_000; tick++) {
            String name = "cpu.idle{host=web" + tick / 3 + "}";
            board.add(name, ("{\"series\":\"" + name + rest).getBytes(UTF_8), 1);
        }

        assertThat(heap() - before).isBetween(bound / 2, bound);
        assertThat(board.isFull()).isTrue();
        assertThat(board.latest("cpu.idle{host=web99999}")).isPresent();
    }
}
