package dev.undercurrent.engine.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WriteBufferTest {
    @Test
    void readsSeeEveryWriteAndAFlushStoresThemWhateverTheLimit() {
        SplittableRandom random = new SplittableRandom(1);
        for (long limit : new long[] {0, 1000, 5000, Long.MAX_VALUE}) {
            Store store = new MemoryStore();
            WriteBuffer buffer = new WriteBuffer(store, () -> limit);
            Map<Store.Key, byte[]> expected = new HashMap<>();
            for (int operation = 0; operation < 5000; operation++) {
                Store.Key key = new Store.Key(new byte[] {(byte) random.nextInt(30)});
                byte[] value = random.nextInt(4) == 0 ? null : new byte[random.nextInt(100)];
                buffer.runPostponed(key);
                assertThat(buffer.get(key)).isSameAs(expected.put(key, value));
                if (random.nextBoolean()) {
                    buffer.put(key, value);
                } else {
                    buffer.postpone(key, () -> buffer.put(key, value));
                }
                if (random.nextInt(100) == 0) {
                    buffer.flush();
                    expected.forEach(
                            (each, latest) -> assertThat(store.get(each)).isSameAs(latest));
                }
            }
        }
    }

    @Test
    void whatIsDiscardedIsNeverStored() {
        Store store = new MemoryStore();
        WriteBuffer buffer = new WriteBuffer(store, () -> Long.MAX_VALUE);
        buffer.put(new Store.Key(new byte[1]), new byte[1]);
        buffer.postpone("a", () -> buffer.put(new Store.Key(new byte[2]), new byte[1]));
        buffer.discard();
        buffer.flush();
        assertThat(store.get(new Store.Key(new byte[1]))).isNull();
        assertThat(store.get(new Store.Key(new byte[2]))).isNull();
    }
}
