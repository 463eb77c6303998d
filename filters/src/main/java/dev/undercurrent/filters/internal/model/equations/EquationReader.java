package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Graph;
import dev.undercurrent.filters.internal.model.expression.Mistake;
import dev.undercurrent.filters.internal.model.expression.Parser;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Token;
import dev.undercurrent.filters.internal.model.law.Distribution;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the lines of a model in order, and gives each name its meaning. */
public final class EquationReader {
    public static final String INITIAL = "initial";
    public static final String TRANSITION = "transition";
    public static final String OBSERVATION = "observation";
    public static final String SIMULATED_INPUTS = "simulatedInputs";

    private static final int MAX_LINES = 200;
    private static final int MAX_TERMS = 5000;
    private static final Set<String> BUILT_IN = Set.of("dt", "step", "substep", "pi");

    private final Graph graph = new Graph();
    private final Map<String, List<Text>> texts;
    private final List<String> parameters;
    private final List<String> inputs;

    /** The names that every line knows. */
    private final Map<String, Expression> global = new HashMap<>();

    /** The parameters and named values that some line reads. */
    private final Set<String> read = new HashSet<>();

    /** {@code texts} has the lines of each section, by its key. */
    public EquationReader(Map<String, List<Text>> texts, List<String> parameters, List<String> inputs) {
        this.texts = texts;
        this.parameters = parameters;
        this.inputs = inputs;
        IntStream.range(0, inputs.size()).forEach(k -> global.put(inputs.get(k), graph.variable(Role.INPUT, k)));
        IntStream.range(0, parameters.size())
                .forEach(k -> global.put(parameters.get(k), graph.variable(Role.PARAMETER, k)));
        global.put("dt", graph.variable(Role.DT, 0));
        global.put("step", graph.variable(Role.STEP, 0));
        global.put("pi", graph.constant(Math.PI));
    }

    /** Why a parameter cannot have a name, as the rest of a sentence that starts with it. */
    public static Optional<String> whyNoName(String name) {
        if (BUILT_IN.contains(name) || Parser.WORDS.contains(name)) {
            return Optional.of("is a word of the language: choose another name");
        }
        return name.matches("[A-Za-z_]\\w{0,63}")
                ? Optional.empty()
                : Optional.of("is no name: use up to 64 of a to z, digits and _, and start with a letter");
    }

    private List<Text> lines(String section) {
        return texts.getOrDefault(section, List.of());
    }

    /**
     * The model.
     *
     * @throws Misplaced if a line has a mistake
     * @throws ParameterException if a section as a whole has one
     */
    public Equations read(int substeps) {
        texts.values().stream()
                .flatMap(List::stream)
                .skip(MAX_LINES)
                .findFirst()
                .ifPresent(line -> {
                    throw line.mistake("is one line too many: a model has at most " + MAX_LINES);
                });
        List<Line> simulated = section(SIMULATED_INPUTS, withoutInputs());
        List<Line> initial = section(INITIAL, new HashMap<>(global));
        List<Line> components = initial.stream().filter(this::isComponent).toList();

        Map<String, Expression> state = new HashMap<>(global);
        initial.stream().filter(line -> isConstant(line.value())).forEach(line -> state.put(line.name(), line.value()));
        IntStream.range(0, components.size())
                .forEach(c -> state.put(components.get(c).name(), graph.variable(Role.STATE, c)));

        Map<String, Expression> moving = new HashMap<>(state);
        moving.put("substep", graph.variable(Role.SUBSTEP, 0));
        List<Line> transition = section(TRANSITION, moving);
        List<Line> observation = section(OBSERVATION, new HashMap<>(state));
        List<Line> observed = observation.stream()
                .filter(line -> line.distribution().isPresent())
                .toList();
        requireCount(
                INITIAL,
                components.size(),
                "components",
                "one that transition moves or observation reads, as in x ~ normal(0, 1)");
        requireCount(OBSERVATION, observed.size(), "observed values", "one, as in y ~ normal(x, 1)");

        List<String> names = components.stream().map(Line::name).toList();
        List<Expression> nextValues = names.stream()
                .map(name -> Objects.requireNonNull(moving.getOrDefault(name + "'", state.get(name))))
                .toList();
        List<Expression> drawnInputs =
                inputs.stream().map(name -> simulatedInput(name, simulated)).toList();
        Stream<Line> named = Stream.of(initial, transition, observation)
                .flatMap(List::stream)
                .filter(line -> !observed.contains(line));
        return new Equations(
                names,
                new Section(INITIAL, initial, values(components)),
                new Section(TRANSITION, transition, nextValues),
                new Section(OBSERVATION, observation, values(observed)),
                new Section(SIMULATED_INPUTS, simulated, drawnInputs),
                substeps,
                unread(names, named));
    }

    private static List<Expression> values(List<Line> lines) {
        return lines.stream().map(Line::value).toList();
    }

    /** An input that no line simulates is standard normal. */
    private Expression simulatedInput(String name, List<Line> lines) {
        return lines.stream()
                .filter(line -> line.name().equals(name))
                .map(Line::value)
                .findFirst()
                .orElseGet(graph::noise);
    }

    private Map<String, Expression> withoutInputs() {
        Map<String, Expression> names = new HashMap<>(global);
        inputs.forEach(names::remove);
        return names;
    }

    private static void requireCount(String section, int count, String things, String least) {
        if (count == 0 || count > Limits.MAX_DIMENSION) {
            throw new ParameterException(
                    section,
                    "has " + count + " " + things + ", but must have "
                            + (count == 0 ? "at least " + least : "at most " + Limits.MAX_DIMENSION));
        }
    }

    private List<String> unread(List<String> components, Stream<Line> lines) {
        return Stream.concat(parameters.stream(), lines.map(Line::name))
                .filter(name -> !read.contains(name) && !components.contains(name))
                .distinct()
                .toList();
    }

    /** Whether an expression depends on the parameters alone. */
    static boolean isConstant(Expression expression) {
        return !expression.perParticle() && !expression.uses(Role.INPUT, Role.DT, Role.STEP, Role.SUBSTEP);
    }

    /** A name of the first section is a component if it moves, or if a later section needs each particle's own value of it. */
    private boolean isComponent(Line line) {
        boolean readLater = Stream.concat(lines(TRANSITION).stream(), lines(OBSERVATION).stream())
                .anyMatch(text -> mentions(text, line.name()));
        return sets(TRANSITION, line.name() + "'") || (readLater && !isConstant(line.value()));
    }

    private static boolean mentions(Text text, String name) {
        List<Token> tokens = text.tokens();
        return IntStream.range(1, tokens.size() - 1)
                .anyMatch(k -> tokens.get(k).text().equals(name)
                        && !tokens.get(k + 1).text().equals("("));
    }

    private boolean sets(String section, String name) {
        return lines(section).stream().anyMatch(text -> text.target().text().equals(name));
    }

    /** Reads a section's lines, and adds the names that they set to those that it starts with. */
    private List<Line> section(String section, Map<String, Expression> names) {
        List<Line> lines = new ArrayList<>();
        Set<String> own = new HashSet<>();
        for (Text text : lines(section)) {
            Line line = Misplaced.within(text.key(), () -> line(section, text, names));
            if (!own.add(text.target().text())) {
                throw text.mistake(
                        "sets " + text.target().text() + " a second time: give the new value a name of its own");
            }
            if (graph.size() > MAX_TERMS) {
                throw text.mistake("takes the model beyond " + MAX_TERMS + " terms, which is the most");
            }
            if (!section.equals(OBSERVATION) || line.distribution().isEmpty()) {
                names.put(text.target().text(), line.value());
            }
            lines.add(line);
        }
        return lines;
    }

    private Line line(String section, Text text, Map<String, Expression> names) {
        Parser parser =
                new Parser(graph, text.tokens(), name -> meaning(section, name, names), Distribution.LAWS.keySet());
        Token target = parser.take();
        if (!target.isName()) {
            throw target.inPlaceOf("the name that it sets");
        }
        Token sign = parser.take();
        if (!sign.text().equals("=") && !sign.text().equals("~")) {
            throw sign.inPlaceOf("= or ~");
        }
        whyNoTarget(section, target).ifPresent(why -> {
            throw target.mistake("sets " + target.text() + ", " + why);
        });
        Optional<Distribution> distribution =
                sign.text().equals("~") ? Optional.of(Distribution.parse(parser)) : Optional.empty();
        Expression value = distribution
                .map(drawn -> drawn.law().variate(drawn.arguments()))
                .orElseGet(parser::expression);
        parser.finish();
        return new Line(text, value, distribution);
    }

    private Optional<String> whyNoTarget(String section, Token target) {
        String name = target.bare();
        if (target.primed()) {
            if (!section.equals(TRANSITION)) {
                return Optional.of("but only transition has next values: leave out the prime");
            }
            List<String> starts =
                    lines(INITIAL).stream().map(text -> text.target().text()).toList();
            return starts.contains(name)
                    ? Optional.empty()
                    : Optional.of("but initial gives " + name + " no start. "
                            + Mistake.suggestion(name, starts, "names there"));
        }
        if (parameters.contains(name) || (inputs.contains(name) && !section.equals(SIMULATED_INPUTS))) {
            return Optional.of(
                    "which is " + (parameters.contains(name) ? "a parameter" : "an input") + ": choose another name");
        }
        if ((section.equals(TRANSITION) || section.equals(OBSERVATION)) && sets(INITIAL, name)) {
            return Optional.of("which initial has set already: "
                    + (section.equals(TRANSITION) ? "for its next value, write " + name + "'" : "choose another name"));
        }
        return whyNoName(name).map(why -> "which " + why);
    }

    private Expression meaning(String section, Token name, Map<String, Expression> names) {
        Expression known = names.get(name.text());
        if (known == null) {
            throw name.mistake("uses " + name.text() + ", " + whyUnknown(section, name, names.keySet()));
        }
        read.add(name.bare());
        return known;
    }

    private String whyUnknown(String section, Token name, Set<String> known) {
        if (name.primed() && !section.equals(TRANSITION)) {
            return "but only transition has next values: leave out the prime";
        }
        if (lines(OBSERVATION).stream()
                .anyMatch(text -> text.target().text().equals(name.text())
                        && text.tokens().get(1).text().equals("~"))) {
            return "which is observed, and so may be missing. For a value that drives the model, use input.inputs";
        }
        if (sets(section, name.text())) {
            return "before a line has set it. Lines run in order";
        }
        if (section.equals(OBSERVATION) && sets(TRANSITION, name.text())) {
            return "which is named in transition, but observation sees only components: write " + name.text()
                    + "' there, and give it a start in initial";
        }
        return "which is no component, parameter, input or named value. "
                + Mistake.suggestion(name.text(), known, "names here");
    }
}
