package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.settings.Values;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.builtin.Coordinates;
import dev.undercurrent.filters.internal.model.builtin.LatLon;
import dev.undercurrent.filters.internal.model.builtin.Position;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings of a {@link Position}. */
final class PositionSettings {
    private static final String KEY = "coordinates";
    private static final String LAT_LON = "lat-lon";
    private static final List<String> AXES = List.of("x", "y", "z");
    private static final Pattern LATITUDE = Pattern.compile("(?i)(.*[^a-z])?lat(itude)?([^a-z].*)?");
    private static final Pattern LONGITUDE = Pattern.compile("(?i)(.*[^a-z])?(lng|lon|long|longitude)([^a-z].*)?");

    private PositionSettings() {}

    static ModelFamily read(ParameterReader reader) {
        return reader.read(Position.family(coordinates(reader.settings, reader.feed.values())));
    }

    /** By default, there is one for each of the tick's fields, and two fields that are named so are a latitude and a longitude. */
    private static Coordinates coordinates(Settings settings, List<String> fields) {
        boolean reversed = areLatLon(fields, 1, 0);
        if (!settings.has(KEY)) {
            settings.supply(KEY, reversed || areLatLon(fields, 0, 1) ? LAT_LON : Math.max(1, fields.size()));
        }
        String rule = "be lat-lon, a number of axes from 1 to 3, or a list of their names";
        Object given = settings.require(KEY, rule);
        if (given.equals(LAT_LON)) {
            if (reversed) {
                throw settings.error(
                        KEY, "is lat-lon, but input.value has the longitude first: list the latitude first");
            }
            settings.text(KEY);
            return new LatLon();
        }
        Function<Object, Optional<Long>> count = value -> Values.toWhole(value).filter(n -> n >= 1 && n <= AXES.size());
        List<String> axes = given instanceof List<?>
                ? settings.texts(KEY)
                : AXES.subList(0, settings.parse(KEY, rule, count).intValue());
        List<String> components = Stream.concat(axes.stream(), axes.stream().map(PositionSettings::velocity))
                .toList();
        if (axes.size() > AXES.size()
                || !MatrixModelSettings.areNames(Stream.concat(components.stream(), Stream.of("speed", "course"))
                        .toList())) {
            throw settings.wrong(KEY, rule + ", which are all different, and made of letters, digits and _");
        }
        return new Coordinates.Plain(components);
    }

    private static boolean areLatLon(List<String> fields, int latitude, int longitude) {
        return fields.size() == 2
                && LATITUDE.matcher(fields.get(latitude)).matches()
                && LONGITUDE.matcher(fields.get(longitude)).matches();
    }

    /** As in vx and vNorth. */
    private static String velocity(String axis) {
        return "v" + (axis.length() < 2 ? axis : axis.substring(0, 1).toUpperCase(Locale.ROOT) + axis.substring(1));
    }
}
