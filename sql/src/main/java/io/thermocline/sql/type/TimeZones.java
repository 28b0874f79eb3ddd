package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names of time zones, in any case. The rules of regions are the JDK's. */
public final class TimeZones {
    /** A name and the hours <em>west</em> of Greenwich, as POSIX has it: "UTC+3" is three hours behind. */
    private static final Pattern POSIX = Pattern.compile(
            "(?:[a-z]*+|<[^>]*+>)([+-]?)([0-9]{1,3})(?::([0-5]?[0-9])(?::([0-5]?[0-9]))?)?", Pattern.CASE_INSENSITIVE);

    private static final Pattern HOURS = Pattern.compile("[+-]?(?:[0-9]++\\.?[0-9]*+|\\.[0-9]++)");

    /** The best known of PostgreSQL's default abbreviations. Each is one offset, whatever the date. */
    private static final String OFFSETS_AND_ABBREVIATIONS = """
        Z gmt uct ut utc wet z zulu
        +01 bst cet met mez wat wetdst
        +02 cest cetdst eet ist mest mesz metdst sast
        +03 eat eest eetdst idt msk
        +04 msd
        +05 pkt
        +05:45 npt
        +07 ict
        +08 awst hkt myt pht sgt
        +09 jst kst
        +09:30 acst
        +10 aest
        +10:30 acdt
        +11 aedt
        +12 nzst
        +13 nzdt
        -02 brst
        -02:30 ndt
        -03 adt art brt
        -03:30 nst
        -04 ast edt
        -05 cdt cot est pet
        -06 cst mdt
        -07 mst pdt
        -08 akdt pst
        -09 akst
        -10 hst
        """;

    private static final Map<String, ZoneOffset> ABBREVIATIONS = new HashMap<>();

    static {
        for (String line : OFFSETS_AND_ABBREVIATIONS.lines().toList()) {
            List<String> words = List.of(line.split(" ", -1));
            words.stream().skip(1).forEach(word -> ABBREVIATIONS.put(word, ZoneOffset.of(words.getFirst())));
        }
    }

    /** A class of its own, so that the JDK's zone data is loaded only when a region is named. */
    private static final class Regions {
        static final Map<String, String> IDS =
                new HashMap<>(Map.of("est", "-05", "mst", "-07", "hst", "-10", "roc", "Asia/Taipei"));

        static {
            ZoneId.getAvailableZoneIds().forEach(id -> IDS.put(id.toLowerCase(Locale.ROOT), id));
        }

        private Regions() {}
    }

    private TimeZones() {}

    /** The zone that {@code AT TIME ZONE} means: an abbreviation, a region or a POSIX offset; 22023 if none. */
    public static ZoneId named(String name) {
        ZoneId zone = find(name);
        if (zone == null) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "time zone \"" + name + "\" not recognized");
        }
        return zone;
    }

    static @Nullable ZoneId find(String name) {
        ZoneOffset offset = ABBREVIATIONS.get(name.toLowerCase(Locale.ROOT));
        return offset != null ? offset : regionOrPosix(name);
    }

    /** The setting takes no abbreviations, but it does take a plain number of hours east of Greenwich. */
    static ZoneId ofSetting(String name) {
        ZoneId zone =
                HOURS.matcher(name).matches() ? offset((long) (Double.parseDouble(name) * 3600)) : regionOrPosix(name);
        if (zone == null) {
            throw new SqlException(
                    SqlState.INVALID_PARAMETER, "invalid value for parameter \"TimeZone\": \"" + name + "\"");
        }
        return zone;
    }

    private static @Nullable ZoneId regionOrPosix(String name) {
        String id = Regions.IDS.get(name.toLowerCase(Locale.ROOT));
        if (id != null) {
            return ZoneId.of(id);
        }
        Matcher posix = POSIX.matcher(name);
        if (!posix.matches()) {
            return null;
        }
        long west = 0;
        for (int group = 2; group <= 4; group++) {
            west = west * 60 + (posix.group(group) == null ? 0 : Integer.parseInt(posix.group(group)));
        }
        return offset(posix.group(1).equals("-") ? west : -west);
    }

    private static @Nullable ZoneOffset offset(long seconds) {
        boolean valid = seconds >= ZoneOffset.MIN.getTotalSeconds() && seconds <= ZoneOffset.MAX.getTotalSeconds();
        return valid ? ZoneOffset.ofTotalSeconds((int) seconds) : null;
    }
}
