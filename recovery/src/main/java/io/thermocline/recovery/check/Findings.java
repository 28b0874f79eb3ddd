package io.thermocline.recovery.check;

import io.thermocline.recovery.check.Finding.Severity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gathers what a check finds. However bad the damage, it keeps only the first few messages about each subject. */
public final class Findings {
    static final int KEPT_PER_SUBJECT = 20;

    private record Topic(Severity severity, Subject subject) {}

    private static final class Messages {
        final Set<String> kept = new LinkedHashSet<>();
        long omitted;
    }

    private final Map<Topic, Messages> topics = new LinkedHashMap<>();
    private final Map<Subject, String> names = new HashMap<>();

    public void damage(Subject subject, String message) {
        add(new Topic(Severity.DAMAGE, subject), message);
    }

    public void damage(Subject subject, RuntimeException failure) {
        damage(subject, String.valueOf(failure.getMessage()));
    }

    public void note(Subject subject, String message) {
        add(new Topic(Severity.NOTE, subject), message);
    }

    private void add(Topic topic, String message) {
        Messages messages = topics.computeIfAbsent(topic, _ -> new Messages());
        if (messages.kept.size() < KEPT_PER_SUBJECT) {
            messages.kept.add(message);
        } else if (!messages.kept.contains(message)) {
            messages.omitted++;
        }
    }

    public void name(Subject subject, String name) {
        names.put(subject, name);
    }

    public boolean isNamed(Subject subject) {
        return names.containsKey(subject);
    }

    public String nameOf(Subject subject) {
        return names.getOrDefault(subject, subject.fallback());
    }

    public boolean hasDamage() {
        return topics.keySet().stream().anyMatch(topic -> topic.severity == Severity.DAMAGE);
    }

    public boolean hasDamage(Subject subject) {
        return topics.containsKey(new Topic(Severity.DAMAGE, subject));
    }

    /** Subject by subject, in the order in which they were first mentioned. */
    public List<Finding> list() {
        List<Finding> all = new ArrayList<>();
        topics.forEach((topic, messages) -> {
            String subject = nameOf(topic.subject);
            messages.kept.forEach(message -> all.add(new Finding(topic.severity, subject, message)));
            if (messages.omitted > 0) {
                all.add(new Finding(topic.severity, subject, "and " + messages.omitted + " more"));
            }
        });
        return all;
    }
}
