package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The windows and groups of a pipeline, and so which series feed which. Thread-safe. */
public final class Assembly {
    /**
     * Where the ticks of one series go.
     *
     * @param keys those of the feedings, each once
     * @param alone whether it is filtered by itself
     * @param collision the refusal of a series whose name is taken
     */
    public record Route(List<Feeding> feedings, List<String> keys, boolean alone, Optional<Rejection> collision) {}

    public static final Assembly NONE = new Assembly(List.of(), List.of());

    /** The routes of this many series are remembered. With more, each is worked out again from time to time. */
    private static final int MAX_ROUTES = 50_000;

    private final List<WindowEntry> windows;
    private final List<GroupEntry> groups;
    private final List<Entry> entries;
    private final Map<String, Route> routes = new ConcurrentHashMap<>();

    private Assembly(List<WindowEntry> windows, List<GroupEntry> groups) {
        this.windows = windows;
        this.groups = groups;
        entries = Stream.<Entry>concat(windows.stream(), groups.stream()).toList();
        groups.forEach(this::checkNames);
    }

    /** Reads {@code windows} and {@code groups} from the top level of some settings. */
    public static Assembly from(Settings root, ZoneId zone) {
        return new Assembly(
                read(root, AssemblyKeys.WINDOWS, (path, entry) -> new WindowEntry(path, entry, zone)),
                read(root, AssemblyKeys.GROUPS, (path, entry) -> new GroupEntry(path, entry, zone)));
    }

    private static <E> List<E> read(Settings root, String key, BiFunction<String, Settings, E> reader) {
        List<E> read = new ArrayList<>();
        if (root.has(key) && !root.require(key, "be a list").equals(List.of())) {
            for (Settings entry : root.sections(key)) {
                read.add(reader.apply(key + "[" + read.size() + "]", entry));
                entry.finish();
            }
        }
        return List.copyOf(read);
    }

    private void checkNames(GroupEntry group) {
        for (GroupEntry earlier : groups.subList(0, groups.indexOf(group))) {
            if (earlier.name().equals(group.name())) {
                throw new SettingException(
                        group.path() + ".name",
                        "is " + Words.quote(group.name()) + ", which is the name of " + earlier.path() + " already");
            }
        }
        for (int index = 0; index < group.members().size(); index++) {
            String member = group.members().get(index);
            String path = group.path() + "." + group.keyOfMember(index);
            Optional<Entry> maker = Stream.<Entry>concat(
                            windows.stream().filter(window -> window.gives(member)),
                            groups.stream().filter(other -> other.keyOf(member).isPresent()))
                    .findFirst();
            if (maker.filter(group::equals).isPresent()) {
                throw new SettingException(
                        path, "has " + Words.quote(member) + ", which is the group's own name: give the group another");
            }
            if (maker.isPresent()) {
                throw new SettingException(
                        path,
                        "has " + Words.quote(member) + ", which is made by "
                                + maker.get().path()
                                + ". A group takes raw series only, and never the output of a window or a group");
            }
        }
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** The windows, and then the groups. */
    public List<Entry> entries() {
        return entries;
    }

    public List<GroupEntry> groups() {
        return groups;
    }

    /** The group that makes a series of this name, if one does. */
    public Optional<GroupEntry> groupOf(String series) {
        return groups.stream().filter(group -> group.keyOf(series).isPresent()).findFirst();
    }

    /** The most series that one key can have. */
    public int mostOutputs() {
        return entries.stream().mapToInt(entry -> entry.outputs("").size()).sum();
    }

    /** Whether several series have to be brought to one task. */
    public boolean joins() {
        return entries.stream().anyMatch(Entry::joins);
    }

    public Route route(String series) {
        Route route = routes.get(series);
        if (route == null) {
            if (routes.size() >= MAX_ROUTES) {
                routes.clear();
            }
            route = findRoute(series);
            routes.put(series, route);
        }
        return route;
    }

    /** A series feeds every entry that matches it, unless an earlier one makes a series of the same name from it. */
    private Route findRoute(String series) {
        List<Feeding> feedings = new ArrayList<>();
        Set<String> made = new HashSet<>();
        for (Entry entry : entries) {
            entry.feeding(series)
                    .filter(feeding -> Collections.disjoint(made, feeding.outputs()))
                    .ifPresent(feeding -> {
                        feedings.add(feeding);
                        made.addAll(feeding.outputs());
                    });
        }
        boolean alone = feedings.isEmpty()
                || feedings.stream().anyMatch(feeding -> feeding.entry().keeps());
        Stream<? extends Entry> rivals =
                alone ? entries.stream() : made.contains(series) ? groups.stream() : Stream.of();
        Optional<Rejection> collision = rivals.filter(
                        entry -> entry.keyOf(series).isPresent())
                .findFirst()
                .map(entry -> new Rejection(
                        Rejection.Reason.INVALID,
                        "the series " + Words.quote(series) + " has the name of one that " + entry.path()
                                + " makes: rename one of the two"));
        return new Route(
                List.copyOf(feedings),
                feedings.stream().map(Feeding::key).distinct().toList(),
                alone,
                collision);
    }

    /** The key of the task that has a series of this name, which is the name itself unless a list under {@code take} has added to it. */
    public String keyOf(String series) {
        return entries.stream()
                .flatMap(entry -> entry.keyOf(series).stream())
                .findFirst()
                .orElse(series);
    }

    /** The series that could be made for a key. */
    public List<String> outputsOf(String key) {
        return entries.stream()
                .flatMap(entry -> entry.outputs(key).stream()
                        .filter(name -> entry.keyOf(name).equals(Optional.of(key))))
                .toList();
    }

    /** The ids under which the windows of a key may be stored. */
    public List<String> idsOf(String key) {
        return entries.stream().map(entry -> entry.id(key)).distinct().toList();
    }

    /** A sentence on saved windows that no entry can continue. */
    public static String obsolete(String id) {
        return "the open windows of " + Words.quote(keyIn(id))
                + " start afresh, as their entry under windows or groups has changed or gone";
    }

    /** Whether a text is long enough to be an id. */
    public static boolean isId(String text) {
        return text.length() > Entry.SHAPE_DIGITS;
    }

    /** The key within an id. */
    public static String keyIn(String id) {
        return id.substring(Entry.SHAPE_DIGITS);
    }

    /** Windows for an id that hold nothing yet, unless it was stored under an entry that has since changed or gone. */
    public Optional<OpenWindows<?>> start(String id, long now) {
        String key = keyIn(id);
        return Stream.concat(
                        route(key).feedings().stream().map(Feeding::entry),
                        entries.stream().filter(Entry::joins))
                .filter(entry -> entry.id(key).equals(id))
                .findFirst()
                .map(entry -> OpenWindows.of(entry, key, now));
    }
}
