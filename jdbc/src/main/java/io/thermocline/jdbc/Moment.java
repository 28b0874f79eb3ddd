package io.thermocline.jdbc;

import io.thermocline.sql.type.DateTimes;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;

/**
 * A {@code java.sql.Timestamp} in both of its readings. Which one is meant depends on where it goes.
 *
 * @param local what the clock showed, in the zone of the calendar that came with it
 */
record Moment(LocalDateTime local, Instant instant) {
    /** Whether that zone turns the one reading into the other. */
    boolean holdsIn(ZoneId zone) {
        return DateTimes.toInstant(local, zone).equals(instant);
    }
}
