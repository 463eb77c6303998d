package dev.undercurrent.serdes.internal.format.prometheus;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The answer to one of Prometheus' {@code query_range} or {@code query}. Each sample is a value, and its labels are its tags. */
public final class PrometheusFormat implements Format {
    private static final String NAME_LABEL = "__name__";

    /** The name of a result that has none, as that of a function such as {@code rate()} has not. */
    private static final String UNNAMED = "value";

    /** Whether a tree is such an answer. */
    public static boolean is(Object tree) {
        return Tree.field(tree, "status") instanceof String
                && (Tree.field(Tree.field(tree, "data"), "resultType") != null
                        || Tree.field(tree, "errorType") != null);
    }

    @Override
    public List<Object> read(byte[] bytes, Delivery delivery) throws RejectedException {
        Object answer = JsonFormat.tree(bytes);
        if (Tree.field(answer, "error") instanceof String error) {
            throw RejectedException.unreadable("the query has failed, and Prometheus says " + Words.quote(error));
        }
        Object data = Tree.field(answer, "data");
        if (!Set.of("matrix", "vector").contains(String.valueOf(Tree.field(data, "resultType")))) {
            throw RejectedException.unreadable(
                    "the record is no answer of Prometheus whose resultType is matrix or vector");
        }
        List<Object> samples = new ArrayList<>();
        for (Object result : Tree.items(data, "result")) {
            addSamples(result, samples);
        }
        return samples;
    }

    private static void addSamples(Object result, List<Object> samples) {
        Map<Object, Object> tags = new LinkedHashMap<>();
        if (Tree.field(result, "metric") instanceof Map<?, ?> labels) {
            tags.putAll(labels);
        }
        Object name = requireNonNullElse(tags.remove(NAME_LABEL), UNNAMED);
        Object single = Tree.field(result, "value");
        for (Object sample : single != null ? List.of(single) : Tree.items(result, "values")) {
            samples.add(
                    sample instanceof List<?> pair && pair.size() == 2
                            ? Map.of("name", name, "tags", tags, "time", pair.get(0), "value", pair.get(1))
                            : fault("a sample is not a time and a value", sample));
        }
        if (Tree.field(result, "histograms") != null || Tree.field(result, "histogram") != null) {
            samples.add(fault(
                    "native histograms are not read: query histogram_count() or histogram_quantile() of them", name));
        }
    }

    private static BadPart fault(String sentence, Object part) {
        return new BadPart(new Rejection(Rejection.Reason.UNREADABLE, sentence), Tree.text(part));
    }
}
