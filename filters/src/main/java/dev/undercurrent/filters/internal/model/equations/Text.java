package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.model.expression.Mistake;
import dev.undercurrent.filters.internal.model.expression.Parser;
import dev.undercurrent.filters.internal.model.expression.Token;
import java.util.ArrayList;
import java.util.List;

/**
 * The text of one line of a section, as tokens.
 *
 * @param key where the settings hold it, such as {@code transition[1]}
 */
public record Text(String key, String words, List<Token> tokens) {
    /** The lines of a section that are not blank. Each of its items may hold several. */
    public static List<Text> of(String section, List<String> items) {
        List<Text> lines = new ArrayList<>();
        for (int index = 0; index < items.size(); index++) {
            String key = section + "[" + index + "]";
            String item = items.get(index);
            int start = 0;
            for (String line : item.split("\n", -1)) {
                int from = start;
                if (line.length() > Parser.MAX_LENGTH) {
                    String problem = "is longer than " + Parser.MAX_LENGTH + " characters: name some of its parts";
                    throw new Misplaced(key, new Mistake(from + Parser.MAX_LENGTH, problem));
                }
                List<Token> tokens = Misplaced.within(key, () -> Token.split(item, from, from + line.length()));
                if (tokens.size() > 1) {
                    lines.add(new Text(key, line.strip(), tokens));
                }
                start += line.length() + 1;
            }
        }
        return lines;
    }

    /** What stands left of the = or the ~. */
    Token target() {
        return tokens.get(0);
    }

    Misplaced mistake(String problem) {
        return new Misplaced(key, target().mistake(problem));
    }
}
