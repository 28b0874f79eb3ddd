package io.thermocline.cold;

/** Whether a space's files may be used. The order is part of the file format. */
public enum Availability {
    ONLINE,
    OFFLINE,
    /** They will never be read again. */
    DISCARDED
}
