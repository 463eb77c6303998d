package dev.undercurrent.serdes.internal.text;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers as people write them, and the many ways of writing "no value". */
public final class Numbers {
    /** The mark between the whole part and the fraction. */
    public enum Decimal {
        /** A point, and no comma unless it can only separate thousands. */
        AUTO,
        POINT,
        COMMA
    }

    /** What one number shows about the decimal mark of the file that it is in. */
    public enum Evidence {
        NONE,
        POINT,
        COMMA,
        /** Like 1.234: the point could be either. */
        DOUBTFUL_POINT,
        DOUBTFUL_COMMA
    }

    /** What to add to a message about a decimal that Kafka Connect has written as bytes. */
    public static final String BASE64_ADVICE =
            ". If it is a decimal in Base64, set the connector's decimal.handling.mode to string or double (Debezium), or its converter's decimal.format to numeric";

    /** A short text in Base64 that is no ordinary word: it is padded, or has something other than small letters after its start. */
    public static final Pattern BASE64 = Pattern.compile(
            "(?=.{4,24}$)(?![A-Za-z][a-z]*$|[A-Z]*$)(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?");

    private static final int LONGEST = 400;
    private static final Set<String> MISSING = Set.of(
            "", "null", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "none", "nil", "missing", "-", "--",
            "\u2013", "\u2014", "?", ".", "\\n");

    private static final Pattern INFINITY = Pattern.compile("[-+]?(?:inf|infinity|\u221e)");
    private static final Pattern DOUBTFUL = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern CURRENCY = Pattern.compile("^([-+(]?)\\p{Sc} ?| ?\\p{Sc}(?=\\)?$)");

    /** Groups of three, or India's groups of two before the last. */
    private static final Pattern GROUPED =
            Pattern.compile("([-+]?[1-9]\\d{0,2}([, '\u2019])(?:(?:\\d{3}\\2)*|(?:\\d{2}\\2)*)\\d{3})(\\.\\d*)?");

    private final Decimal decimal;
    private final Set<String> missingWords = new HashSet<>(MISSING);
    private final double[] missingNumbers;

    /** {@code sentinels} are further texts or numbers that mean "no value". */
    public Numbers(Decimal decimal, List<String> sentinels) {
        this.decimal = decimal;
        sentinels.forEach(sentinel -> missingWords.add(sentinel.strip().toLowerCase(Locale.ROOT)));
        missingNumbers = sentinels.stream()
                .filter(Numbers::isPlain)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** The number, or NaN if it is a sentinel. */
    public double read(double value) {
        for (double sentinel : missingNumbers) {
            if (value == sentinel) {
                return Double.NaN;
            }
        }
        return value;
    }

    /** The number, or NaN if the text means "no value". */
    public double read(String text) throws RejectedException {
        if (decimal != Decimal.COMMA && text.length() <= LONGEST && isPlain(text)) {
            return read(NumberInput.parseDouble(text, true));
        }
        String word = text.strip().toLowerCase(Locale.ROOT);
        if (missingWords.contains(word)) {
            return Double.NaN;
        }
        if (INFINITY.matcher(word).matches()) {
            return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        String tidy = tidy(text);
        Evidence evidence = evidence(tidy);
        boolean unsettled =
                decimal == Decimal.AUTO && (evidence == Evidence.COMMA || evidence == Evidence.DOUBTFUL_COMMA);
        String plain = unsettled ? null : toPlain(tidy, decimal == Decimal.COMMA);
        if (plain != null) {
            return read(Double.parseDouble(plain));
        }
        String why = evidence == Evidence.NONE
                ? "is not a number" + (BASE64.matcher(text).matches() ? BASE64_ADVICE : "")
                : unsettled
                        ? "has a comma: set input.decimal to point or comma"
                        : "is not a number with a decimal " + (decimal == Decimal.COMMA ? "comma" : "point");
        throw new RejectedException(Rejection.Reason.INVALID, "the value " + Words.quote(text) + " " + why);
    }

    /** Whether the text is digits with an optional sign, point and exponent, as in {@code -1.5e3}. A pattern takes longer than parsing them. */
    public static boolean isPlain(String text) {
        int start = pastSign(text, 0);
        int point = pastDigits(text, start);
        int fraction = text.startsWith(".", point) ? point + 1 : point;
        int end = pastDigits(text, fraction);
        if (point == start && end == fraction) {
            return false;
        }
        if (end == text.length()) {
            return true;
        }
        int exponent = pastSign(text, end + 1);
        return (text.charAt(end) == 'e' || text.charAt(end) == 'E')
                && exponent < text.length()
                && pastDigits(text, exponent) == text.length();
    }

    private static int pastSign(String text, int at) {
        return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
    }

    private static int pastDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    /** Whether the text is a number in plain digits, NaN, or one of the user's own words for "no value". */
    public boolean isPlainOrSentinel(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        return isPlain(word) || word.equals("nan") || (missingWords.contains(word) && !MISSING.contains(word));
    }

    /** Whether the text is a number under either decimal mark. */
    public static boolean isNumber(String text) {
        String tidy = tidy(text);
        return toPlain(tidy, false) != null || toPlain(tidy, true) != null;
    }

    public static boolean isMissing(String text) {
        return MISSING.contains(text.strip().toLowerCase(Locale.ROOT));
    }

    public static Evidence evidence(String text) {
        String tidy = tidy(text);
        if (DOUBTFUL.matcher(tidy).matches()) {
            return tidy.contains(".") ? Evidence.DOUBTFUL_POINT : Evidence.DOUBTFUL_COMMA;
        }
        boolean point = toPlain(tidy, false) != null;
        boolean comma = toPlain(tidy, true) != null;
        return point == comma ? Evidence.NONE : point ? Evidence.POINT : Evidence.COMMA;
    }

    /** Plain digits, spaces and signs, with no currency, and a minus in front however it was shown. */
    private static String tidy(String text) {
        if (text.length() > LONGEST) {
            return "";
        }
        // Compatibility forms turn full-width digits and no-break spaces into plain ones, but would turn 10² into 102.
        boolean raised = text.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER);
        String tidy = raised
                ? text
                : Normalizer.normalize(text, Normalizer.Form.NFKC)
                        .replace('\u2212', '-')
                        .strip();
        tidy = CURRENCY.matcher(tidy).replaceFirst("$1");
        if (tidy.startsWith("(") && tidy.endsWith(")")) {
            return "-" + tidy.substring(1, tidy.length() - 1);
        }
        return tidy.endsWith("-") ? "-" + tidy.substring(0, tidy.length() - 1) : tidy;
    }

    private static @Nullable String toPlain(String tidy, boolean decimalComma) {
        String text = decimalComma ? tidy.replace('.', '\0').replace(',', '.').replace('\0', ',') : tidy;
        Matcher grouped = GROUPED.matcher(text);
        if (grouped.matches()) {
            return text.replace(grouped.group(2), "");
        }
        return isPlain(text) ? text : null;
    }

    /** The shortest digits that read back as the number, the same on every JDK. */
    public static String format(double value) {
        return NumberOutput.toString(value, true);
    }
}
