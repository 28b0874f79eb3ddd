package io.thermocline.cli.spelling;

/** The order of day, month and year in a date that has only numbers and does not start with a four-digit year. */
public enum DateOrder {
    DMY,
    MDY,
    YMD
}
