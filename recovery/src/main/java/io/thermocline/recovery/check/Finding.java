package io.thermocline.recovery.check;

/**
 * One thing that a check has to say.
 *
 * @param subject the table, partition, index or other part of the database that it concerns
 */
public record Finding(Severity severity, String subject, String message) {
    /** Whether the database is the worse for it. */
    public enum Severity {
        DAMAGE,
        NOTE
    }

    public boolean isDamage() {
        return severity == Severity.DAMAGE;
    }

    @Override
    public String toString() {
        return (isDamage() ? "Damage: " : "Note: ") + subject + ": " + message;
    }
}
