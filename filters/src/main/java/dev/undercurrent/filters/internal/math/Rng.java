package dev.undercurrent.filters.internal.math;

import java.util.stream.LongStream;

/**
 * SplitMix64 (Steele, Lea and Flood, 2014), with normal variates by the ziggurat method (Marsaglia and Tsang, 2000).
 *
 * <p>Nothing of it is stored. Each use in each step reseeds it from the series' key, the step's number and its purpose,
 * so that turning a smoother on changes none of the filter's own draws.
 */
public class Rng {
    /** Independent streams within one step. */
    public enum Purpose {
        FILTER(0),
        PREDICTION(1),
        SMOOTHING(2),
        VARIANCE(3),
        SIMULATION(4),
        LEARNING(5),
        FORECAST(6),
        FORECAST_OBSERVATION(7),
        RESCUE(8),
        FORECAST_SUMS(9);

        private final int stream;

        Purpose(int stream) {
            this.stream = stream;
        }
    }

    private static final long GAMMA = 0x9E3779B97F4A7C15L;
    /** The product of this and {@link #GAMMA} is 1, so it turns a difference of states into a count of draws. */
    private static final long INVERSE_GAMMA = 0xF1DE83E19937733DL;

    /** The most random words that are made at once, and the fewest that are worth it. */
    private static final int BLOCK = 512;

    private static final int LEAST_BLOCK = 32;

    /** What the state gains over one draw, two draws, and so on. */
    private static final long[] STRIDES =
            LongStream.rangeClosed(1, BLOCK).map(draws -> draws * GAMMA).toArray();

    private static final ThreadLocal<long[]> WORDS = ThreadLocal.withInitial(() -> new long[BLOCK]);

    private static final int LAYERS = 1024;
    private static final double TAIL_START = 4.038849846109505;
    private static final double LAYER_AREA = 0.0012263246463530852;

    /** Right edges of the layers, from the base (whose edge is widened to hold the tail) up to 0. */
    private static final double[] EDGE = new double[LAYERS + 1];

    private static final double[] HEIGHT = new double[LAYERS + 1];

    static {
        HEIGHT[1] = StrictMath.exp(-0.5 * TAIL_START * TAIL_START);
        EDGE[0] = LAYER_AREA / HEIGHT[1];
        EDGE[1] = TAIL_START;
        for (int layer = 2; layer < LAYERS; layer++) {
            HEIGHT[layer] = HEIGHT[layer - 1] + LAYER_AREA / EDGE[layer - 1];
            EDGE[layer] = Math.sqrt(-2 * StrictMath.log(HEIGHT[layer]));
        }
        HEIGHT[LAYERS] = 1;
    }

    private long state;

    public Rng(long seed) {
        state = mix(seed);
    }

    /** The generator that {@link #reseed} would leave. */
    public Rng(long seed, Purpose purpose) {
        state = combine(seed, purpose.stream);
    }

    /** The key of a series' generator. */
    public static long key(long seed, String name) {
        long key = mix(seed + GAMMA);
        for (int i = 0; i < name.length(); i++) {
            key = combine(key, name.charAt(i));
        }
        return key;
    }

    /** A seed that is unrelated to that of any other pair. */
    public static long combine(long key, long number) {
        return mix(key + mix((number + 1) * GAMMA));
    }

    public void reseed(long seed, Purpose purpose) {
        state = combine(seed, purpose.stream);
    }

    private static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    public long nextLong() {
        state += GAMMA;
        return mix(state);
    }

    /** Uniform on the open interval (0, 1). */
    public double uniform() {
        return ((double) (nextLong() >>> 12) + 0.5) * 0x1p-52;
    }

    /** Uniform on 0 to bound − 1, with a bias under bound / 2³². */
    public int index(int bound) {
        return (int) (((nextLong() >>> 32) * bound) >>> 32);
    }

    public double normal() {
        while (true) {
            long bits = nextLong();
            int layer = (int) bits & (LAYERS - 1);
            double x = signedFraction(bits) * EDGE[layer];
            if (Math.abs(x) < EDGE[layer + 1]) {
                return x;
            }
            if (layer == 0) {
                return Math.copySign(tail(), x);
            }
            double height = HEIGHT[layer] + uniform() * (HEIGHT[layer + 1] - HEIGHT[layer]);
            if (Elementary.log(height) < -0.5 * x * x) {
                return x;
            }
        }
    }

    /** Fills {@code out} with what repeated calls of {@link #normal} would give. Quasi-Monte Carlo overrides this. */
    public void normals(double[] out) {
        int filled = 0;
        while (out.length - filled >= LEAST_BLOCK) {
            filled = fillFromBlock(out, filled);
        }
        while (filled < out.length) {
            out[filled++] = normal();
        }
    }

    /** Each word depends on its place alone, so a block of them is made in one vectorised loop. */
    private int fillFromBlock(double[] out, int from) {
        long[] words = WORDS.get();
        long start = state;
        int count = Math.min(BLOCK, out.length - from);
        for (int k = 0; k < count; k++) {
            words[k] = mix(start + STRIDES[k]);
        }
        int filled = from;
        for (int used = 0; used < count; used = (int) ((state - start) * INVERSE_GAMMA)) {
            int end = fillFromCores(words, used, count, out, filled - used);
            filled += end - used;
            state = start + end * GAMMA;
            if (end < count) {
                out[filled++] = normal();
            }
        }
        return filled;
    }

    /** Returns the place of the first word that falls outside its layer's core (1 in 230), from a loop with no call. */
    private static int fillFromCores(long[] words, int from, int to, double[] out, int offset) {
        for (int k = from; k < to; k++) {
            long bits = words[k];
            int layer = (int) bits & (LAYERS - 1);
            double x = signedFraction(bits) * EDGE[layer];
            if (Math.abs(x) >= EDGE[layer + 1]) {
                return k;
            }
            out[k + offset] = x;
        }
        return to;
    }

    /** The high 52 bits as a number in [−1, 1). A cast would do, but on x86 it waits for the draw before it. */
    private static double signedFraction(long bits) {
        return Double.longBitsToDouble((bits >>> 12) ^ Double.doubleToRawLongBits(3)) - 3;
    }

    private double tail() {
        while (true) {
            double excess = -Elementary.log(uniform()) / TAIL_START;
            if (-2 * Elementary.log(uniform()) > excess * excess) {
                return TAIL_START + excess;
            }
        }
    }
}
