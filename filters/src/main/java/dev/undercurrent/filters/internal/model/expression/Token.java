package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.io.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name, a number or a sign. The last token of a line is empty.
 *
 * @param position where it starts in the text
 */
public record Token(String text, int position) {
    /** A name may end in a prime. Word processors turn that into other marks. */
    private static final Pattern PATTERN = Pattern.compile(
            "[A-Za-z_]\\w*['′’]?|(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?|[<>=!]=|\\*\\*|[-+*/^(),<>=~]");

    /** The tokens of one line, which lies between two indices of a text. A # starts a comment. */
    public static List<Token> split(String text, int from, int to) {
        List<Token> tokens = new ArrayList<>();
        Matcher matcher = PATTERN.matcher(text);
        int at = from;
        while (at < to && text.charAt(at) != '#') {
            if (Character.isWhitespace(text.charAt(at))) {
                at++;
            } else if (matcher.region(at, to).lookingAt()) {
                tokens.add(new Token(matcher.group().replaceFirst("[′’]", "'"), at));
                at = matcher.end();
            } else {
                throw new Mistake(
                        at,
                        "has " + Words.quote(Character.toString(text.codePointAt(at))) + ", which means nothing here"
                                + hint(text.codePointAt(at)));
            }
        }
        tokens.add(new Token("", from + text.substring(from, at).stripTrailing().length()));
        return tokens;
    }

    private static String hint(int character) {
        return switch (character) {
            case '&', '|', '!' -> ": write and, or and not";
            case '%' -> ": write mod(a, b)";
            case '?', ':' -> ": write if(condition, a, b)";
            case ';' -> ": give each equation a line of its own";
            case '[', ']' -> ": there are no lists, so give each component a name of its own";
            case '−', '–' -> ": write a plain hyphen for minus";
            case '×', '·' -> ": write * to multiply";
            default -> Character.isLetter(character) ? ": names are made of a to z, digits and _" : "";
        };
    }

    public boolean isName() {
        return !text.isEmpty() && (Character.isLetter(text.charAt(0)) || text.charAt(0) == '_');
    }

    boolean isNumber() {
        return !text.isEmpty() && (Character.isDigit(text.charAt(0)) || text.charAt(0) == '.');
    }

    public boolean primed() {
        return text.endsWith("'");
    }

    /** The name without its prime. */
    public String bare() {
        return primed() ? text.substring(0, text.length() - 1) : text;
    }

    public Mistake mistake(String problem) {
        return new Mistake(position, problem);
    }

    /** The mistake of finding this token in place of something else. */
    public Mistake inPlaceOf(String wanted) {
        return mistake((text.isEmpty() ? "ends" : "has " + Words.quote(text)) + " where " + wanted + " should come");
    }
}
