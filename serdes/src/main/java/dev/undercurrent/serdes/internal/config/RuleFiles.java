package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** The files that a configuration's rules name: saved weights, and jars with models or Kafka's plug-ins. Both are relative to its own folder. */
final class RuleFiles {
    /** The keys of a model or a filter that hold learned numbers, or name a file of them. */
    static final List<String> SAVED_KEYS = List.of("parameters", "weights");

    /** A file of learned numbers, with the section and the key of the rule that names it. */
    private record Saved(String section, String key, Path path) {}

    private final YamlFile file;
    private final Path folder;
    private final List<String> jars;
    private boolean jarsLoaded;

    RuleFiles(YamlFile file, Path folder, List<String> jars) {
        this.file = file;
        this.folder = folder;
        this.jars = jars;
    }

    /** The jars, and the saved files of some rules. */
    List<Path> namedBy(List<Map<String, Object>> entries) {
        Stream<Saved> saved = entries.stream().flatMap(entry -> savedIn(entry).stream());
        return Stream.concat(jars.stream().map(folder::resolve), saved.map(Saved::path))
                .toList();
    }

    private List<Saved> savedIn(Map<String, Object> entry) {
        List<Saved> saved = new ArrayList<>();
        for (String section : List.of("model", "filter")) {
            for (String key : SAVED_KEYS) {
                if (entry.get(section) instanceof Map<?, ?> own && own.get(key) instanceof String path) {
                    saved.add(new Saved(section, key, folder.resolve(path)));
                }
            }
        }
        return saved;
    }

    /** Gives an action a rule's settings with its saved files read in, and gives any complaint the file and line that it is about. */
    <T> T apply(int index, Map<String, Object> entry, Function<Map<String, Object>, T> action) {
        loadJars();
        Map<String, YamlFile> saved = new HashMap<>();
        for (Saved each : savedIn(entry)) {
            YamlFile numbers = YamlFile.read(each.path);
            saved.put(each.section + "." + each.key + ".", numbers);
            Map<?, ?> section = (Map<?, ?>) Objects.requireNonNull(entry.get(each.section));
            entry.put(each.section, Settings.with(section, each.key, numbers.root()));
        }
        try {
            return action.apply(entry);
        } catch (SettingException e) {
            throw saved.entrySet().stream()
                    .filter(source -> e.path().startsWith(source.getKey()))
                    .findFirst()
                    .map(source -> source.getValue()
                            .error(e.path().substring(source.getKey().length()), e.problem()))
                    .orElseGet(() -> file.error("series[" + index + "].", e));
        }
    }

    /** Models and Kafka's plug-ins are looked up through the thread's loader, which the threads that it starts inherit. */
    void loadJars() {
        if (jarsLoaded || jars.isEmpty()) {
            return;
        }
        List<URL> urls = new ArrayList<>();
        for (String jar : jars) {
            try {
                urls.add(folder.resolve(jar).toRealPath().toUri().toURL());
            } catch (IOException e) {
                throw file.error("jars", "names " + Words.quote(jar) + ", but there is no such file in " + folder);
            }
        }
        Thread thread = Thread.currentThread();
        thread.setContextClassLoader(new URLClassLoader(urls.toArray(URL[]::new), thread.getContextClassLoader()));
        jarsLoaded = true;
    }
}
