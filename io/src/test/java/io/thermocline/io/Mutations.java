package io.thermocline.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Spoils valid input a little, which takes a fuzzer much deeper into a parser than random input does. */
public final class Mutations {
    private static final byte[] EDGES = {0, 1, 0x7F, (byte) 0x80, (byte) 0xFF};
    private static final Pattern TOKEN = Pattern.compile("'[^']*'|\\w+|\\S");

    private Mutations() {}

    /** A copy with bytes changed, added or taken away, in up to three places. */
    public static byte[] of(byte[] valid, Random random) {
        byte[] bytes = valid.clone();
        for (int left = 1 + random.nextInt(3); left > 0 && bytes.length > 0; left--) {
            // Headers come first, and are where most of a parser's decisions lie.
            int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 64));
            int end = Math.min(bytes.length, at + 1 + random.nextInt(8));
            switch (random.nextInt(7)) {
                case 0, 1 -> bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
                case 2 -> bytes[at] = (byte) random.nextInt();
                case 3 -> Arrays.fill(bytes, at, end, EDGES[random.nextInt(EDGES.length)]);
                case 4 -> bytes = joined(bytes, at, end);
                case 5 -> bytes = joined(bytes, end, at);
                default -> bytes = Arrays.copyOf(bytes, at);
            }
        }
        return bytes;
    }

    /** The bytes before {@code end}, and then those from {@code start}. */
    private static byte[] joined(byte[] bytes, int end, int start) {
        byte[] result = Arrays.copyOf(bytes, end + bytes.length - start);
        System.arraycopy(bytes, start, result, end, bytes.length - start);
        return result;
    }

    /** The text with a token or two taken away, swapped, or replaced by one of its own or of the {@code others}. */
    public static String of(String valid, List<String> others, Random random) {
        List<String> tokens = new ArrayList<>(tokens(valid));
        for (int left = 1 + random.nextInt(2); left > 0 && !tokens.isEmpty(); left--) {
            int at = random.nextInt(tokens.size());
            String other = others.get(random.nextInt(others.size()));
            switch (random.nextInt(8)) {
                case 0 -> tokens.remove(at);
                case 1 -> Collections.swap(tokens, at, random.nextInt(tokens.size()));
                case 2 -> tokens.add(at, other);
                case 3 -> tokens.set(at, tokens.get(random.nextInt(tokens.size())));
                default -> tokens.set(at, other);
            }
        }
        return String.join(" ", tokens).replaceAll("(?<=[:<>=!|-]) (?=[:<>=|])", "");
    }

    public static List<String> tokens(String text) {
        return TOKEN.matcher(text).results().map(MatchResult::group).toList();
    }
}
