package dev.undercurrent.serdes.internal.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.LongStream;

/**
 * Writes a double as the shortest digits that read back as it, in the same form as Jackson's fast writer and in a fifth
 * of its time. An estimate is mostly such numbers.
 *
 * <p>The method is Giulietti's Schubfach. Scale by the power of ten that leaves the gap between neighbouring doubles
 * from 1 to 10 wide. A multiple of ten within half a gap is then the only shorter choice, and failing one the nearest
 * whole number serves. Only magnitudes whose power of five fits a long are done here, which makes the arithmetic exact.
 */
final class Digits {
    /** No number takes more room while it is written. */
    static final int MAX_BYTES = 32;

    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ZEROS = 0x3030303030303030L;
    private static final long HIDDEN_BIT = 1L << 52;

    /** The largest power of two that a significand is divided by here, for magnitudes from 7e-12. */
    private static final int MAX_HALVINGS = 89;

    private static final long[] POWERS_OF_FIVE =
            LongStream.iterate(1, power -> 5 * power).limit(28).toArray();

    private Digits() {}

    /** Returns the end of what was written. */
    static int write(double value, byte[] out, int from) {
        long bits = Double.doubleToRawLongBits(value);
        long significand = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
        int halvings = 1075 - ((int) (bits >>> 52) & 0x7FF);
        // Below a power of two the gap is narrower than above it.
        if (halvings < 1 || halvings > MAX_HALVINGS || significand == HIDDEN_BIT) {
            byte[] text = Numbers.format(value).getBytes(StandardCharsets.US_ASCII);
            System.arraycopy(text, 0, out, from, text.length);
            return from + text.length;
        }
        int decimals = ((halvings * 78_913) >> 18) + 1; // ⌈halvings·log₁₀2⌉
        // Both factors are shifted so that the high half of their product is the whole part of the scaled value.
        int spare = Long.numberOfLeadingZeros(POWERS_OF_FIVE[decimals]) - 1;
        long power = POWERS_OF_FIVE[decimals] << spare;
        long halfGap = 1L << (63 - spare - (halvings - decimals));
        long scaled = 2 * significand * halfGap;

        // Neither end of the interval is a whole number, as each is an odd one over a power of two.
        long below = Math.multiplyHigh(scaled - halfGap, power);
        long tens = Math.multiplyHigh(scaled + halfGap, power) / 10 * 10;
        long whole = Math.multiplyHigh(scaled, power);
        long fraction = scaled * power;
        long nearest = whole + (fraction == Long.MIN_VALUE ? whole & 1 : fraction >>> 63);

        out[from] = '-';
        return layOut(tens > below ? tens : nearest, decimals, out, from + (int) (bits >>> 63));
    }

    /** Writes a number of 16 or 17 digits over 10^decimals: plainly from 0.001 up to 10⁷, and else with an exponent. */
    private static int layOut(long number, int decimals, byte[] out, int from) {
        boolean sixteen = number < 10_000_000_000_000_000L;
        long digits = sixteen ? 10 * number : number;
        int exponent = (sixteen ? 15 : 16) - decimals;
        boolean plain = exponent >= -3 && exponent < 7;
        if (plain && exponent < 0) {
            EIGHT_BYTES.set(out, from, ZEROS);
            out[from + 1] = '.';
            return seventeen(digits, out, from + 1 - exponent);
        }
        int end = seventeen(digits, out, from + 1);
        int point = from + 1 + (plain ? exponent : 0);
        for (int at = from; at < point; at++) {
            out[at] = out[at + 1];
        }
        out[point] = '.';
        end = Math.max(end, point + 2);
        return plain ? end : exponent(exponent, out, end);
    }

    /** Returns the end of the last digit that is not 0. */
    private static int seventeen(long digits, byte[] out, int from) {
        long leading = digits / 100_000_000;
        long first = leading / 100_000_000;
        long middle = eight(leading - first * 100_000_000);
        long last = eight(digits - leading * 100_000_000);
        out[from] = (byte) ('0' + first);
        EIGHT_BYTES.set(out, from + 1, middle | ZEROS);
        EIGHT_BYTES.set(out, from + 9, last | ZEROS);
        return last != 0
                ? from + 17 - Long.numberOfLeadingZeros(last) / 8
                : from + 9 - Long.numberOfLeadingZeros(middle) / 8;
    }

    /** Eight digits, one to a byte and the first in the lowest, by dividing all the parts of a long at once. */
    private static long eight(long number) {
        long high = number / 10_000;
        long fours = high | (number - high * 10_000) << 32;
        long hundreds = ((fours * 10_486) >>> 20) & 0x7F_0000007FL;
        long twos = hundreds | (fours - hundreds * 100) << 16;
        long tens = ((twos * 103) >>> 10) & 0xF_000F_000F_000FL;
        return tens | (twos - tens * 10) << 8;
    }

    private static int exponent(int exponent, byte[] out, int from) {
        int at = from;
        out[at++] = 'E';
        if (exponent < 0) {
            out[at++] = '-';
        }
        if (Math.abs(exponent) >= 10) {
            out[at++] = (byte) ('0' + Math.abs(exponent) / 10);
        }
        out[at++] = (byte) ('0' + Math.abs(exponent) % 10);
        return at;
    }
}
