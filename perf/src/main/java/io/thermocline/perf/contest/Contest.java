package io.thermocline.perf.contest;

import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/** Some loaded stores, which take turns. Closing checks their data, ends them and deletes it. */
public final class Contest implements AutoCloseable {
    private final Results results;
    private final String setting;
    private final List<Contestant> contestants = new ArrayList<>();

    public Contest(Workspace workspace, Results results, String setting, List<? extends Entrant> entrants)
            throws IOException {
        this.results = results;
        this.setting = setting;
        System.out.println("\n" + setting);
        for (Entrant entrant : entrants) {
            Contestant contestant = new Contestant(workspace, entrant);
            contestants.add(contestant);
            results.loads()
                    .add(new Results.Load(
                            entrant.name(),
                            setting,
                            entrant.settings(),
                            contestant.loaded().seconds(),
                            contestant.loaded().heapBytes()));
            System.out.printf(
                    "  %-12s loaded in %5.1f s; %s%n",
                    entrant.name(), contestant.loaded().seconds(), entrant.settings());
        }
        System.out.println(Standing.TABLE.heading());
    }

    public List<Contestant> contestants(Predicate<Entrant> chosen) {
        return contestants.stream().filter(each -> chosen.test(each.entrant())).toList();
    }

    public Race race(Work work, int threads, Pace pace) throws IOException {
        return race(work, _ -> threads, pace, _ -> true);
    }

    public Race race(Work work, ToIntFunction<Entrant> threads, Pace pace, Predicate<Entrant> chosen)
            throws IOException {
        Map<Contestant, List<Sample>> rounds = new LinkedHashMap<>();
        for (Contestant contestant : contestants(chosen)) {
            contestant.run(work, threads.applyAsInt(contestant.entrant()), pace.warmup(), 0);
            rounds.put(contestant, new ArrayList<>());
        }
        for (int round = 0; round < pace.rounds(); round++) {
            for (Map.Entry<Contestant, List<Sample>> entry : rounds.entrySet()) {
                entry.getValue()
                        .add(entry.getKey()
                                .run(work, threads.applyAsInt(entry.getKey().entrant()), pace.round(), 0));
            }
        }
        List<Standing> standings = new ArrayList<>();
        for (Map.Entry<Contestant, List<Sample>> entry : rounds.entrySet()) {
            Entrant entrant = entry.getKey().entrant();
            int count = threads.applyAsInt(entrant);
            long paceNanos = (long) (2e9
                    * count
                    / Figures.median(entry.getValue().stream().map(Sample::rate).toList()));
            Sample timed = entry.getKey().ask(new Turn(work, count, pace.round(), 0, paceNanos), Sample.class);
            standings.add(Standing.of(entrant.name(), setting, work, count, entry.getValue(), timed.latency()));
            System.out.println(Standing.TABLE.row(standings.getLast()));
        }
        results.standings().addAll(standings);
        return new Race(standings);
    }

    @Override
    public void close() throws IOException {
        for (Contestant contestant : contestants) {
            try (contestant) {
                contestant.ask(new EntrantProcess.Check(), EntrantProcess.Check.class);
            }
        }
    }
}
