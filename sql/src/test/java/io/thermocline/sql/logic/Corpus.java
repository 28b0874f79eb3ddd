package io.thermocline.sql.logic;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;

/** SQLite's sqllogictest files, which a test dependency carries in its jar. */
final class Corpus {
    private static final String ROOT = "test/";

    private Corpus() {}

    static List<LogicRecord> read(String file) throws IOException {
        try (InputStream in = Corpus.class.getResourceAsStream("/" + ROOT + file)) {
            return RecordReader.read(new String(in.readAllBytes(), UTF_8));
        }
    }

    /** One file from each directory under {@code index} and {@code random}, and then any others, up to the count. */
    static List<String> sample(int count, long seed) throws IOException {
        List<String> files = generatedFiles();
        Collections.shuffle(files, new Random(seed));
        Set<String> directories = new HashSet<>();
        Set<String> chosen = new TreeSet<>();
        for (String file : files) {
            if (directories.add(file.substring(0, file.lastIndexOf('/')))) {
                chosen.add(file);
            }
        }
        for (int i = 0; chosen.size() < count; i++) {
            chosen.add(files.get(i));
        }
        return List.copyOf(chosen);
    }

    private static List<String> generatedFiles() throws IOException {
        JarURLConnection connection = (JarURLConnection)
                Corpus.class.getResource("/" + ROOT + "select1.test").openConnection();
        connection.setUseCaches(false);
        try (JarFile jar = connection.getJarFile()) {
            return jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.matches(ROOT + "(index|random)/.*\\.test"))
                    .map(name -> name.substring(ROOT.length()))
                    .sorted()
                    .collect(Collectors.toCollection(ArrayList::new));
        }
    }
}
