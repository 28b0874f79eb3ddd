package io.thermocline.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.Character.UnicodeScript;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Guesses the code page of text that is not Unicode. Each candidate decodes a sample, and is judged by how many of the
 * resulting words could be words: of one alphabet, with capitals only at the start, and without symbols inside.
 */
final class CodePages {
    /** An encoding, with the first of the sample's words that go beyond ASCII, and their number. */
    record Reading(Charset charset, String example, int words) {
        @Override
        public String toString() {
            return charset + " (\"" + Display.excerpt(example) + "\")";
        }
    }

    private record Candidate(String name, Predicate<String> isWord) {}

    private record Trial(Charset charset, List<String> words, double oddShare) {}

    private static final int MAX_WORDS = 2000;
    private static final double MAX_ODD_SHARE = 0.25;

    /** Korean also reads as Chinese, but so many Chinese words do not all read as Korean. */
    private static final int WORDS_TO_PROVE_KOREAN = 8;

    private static final String WESTERN = "windows-1252";
    private static final String TURKISH = "windows-1254";
    private static final String KOREAN = "x-windows-949";

    /** The letters beyond ASCII of one language each. */
    private static final List<String> ALPHABETS = List.of(
            "àâæçéèêëîïôœùûü",
            "äöüßé",
            "áéíóúñüïçàèò",
            "áâãàçéêíóôõú",
            "àèéìòù",
            "åäöéšž",
            "æøåé",
            "äöõüšž",
            "áðéíóúýþæö",
            "ąćęłńóśźż",
            "áčďéěíňóřšťúůýž",
            "áäčďéíĺľňóôŕšťúýž",
            "áéíóöőúüű",
            "čćđšž",
            "ăâîşţ",
            "çğıİöşüâ");

    private static final Pattern ICELANDIC = Pattern.compile("[þðÞÐÝ]|ý.");
    private static final Pattern WORD = Pattern.compile("[A-Za-z\\P{ASCII}]+");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\u00A0’´–—…·•€°×²]");
    private static final Pattern AROUND_WORD = Pattern.compile("^[“‘„‚«»¿¡µ]|[”“‘»«®™ºª]$|(?<=m)³$");
    private static final Pattern SYMBOLS = Pattern.compile("[£¥¢§©®±÷¼½¾³‰“”«»]{0,2}|£[mk]");

    private static final List<Candidate> CANDIDATES = List.of(
            new Candidate(WESTERN, spelt(CodePages::isLatin)),
            new Candidate("windows-1250", spelt(CodePages::isLatin)),
            new Candidate(TURKISH, spelt(CodePages::isLatin)),
            new Candidate("x-MacRoman", spelt(CodePages::isLatin)),
            new Candidate("IBM850", spelt(CodePages::isLatin)),
            new Candidate("windows-1251", spelt(word -> isIn(UnicodeScript.CYRILLIC, "аеёиоуыэюяіїєъ", word))),
            new Candidate("windows-1253", spelt(word -> isIn(UnicodeScript.GREEK, "αεηιουωάέήίόύώ", word))),
            new Candidate("windows-1255", spelt(word -> word.matches("[א-ת&&[^ךםןףץ]]*[א-ת]"))),
            new Candidate("windows-1256", spelt(word -> word.matches("\\p{InArabic}+"))),
            everyday("windows-31j", 0x81, 0x98, 0x40),
            everyday(KOREAN, 0xB0, 0xC8, 0xA1),
            everyday("GBK", 0xA1, 0xD7, 0xA1),
            everyday("Big5", 0xA1, 0xC6, 0x40));

    private CodePages() {}

    /** Text in a code page next to never forms UTF-8's sequences, so text with many is UTF-8, if perhaps damaged. */
    static boolean isMostlyUtf8(byte[] sample) {
        String text = new String(sample, UTF_8);
        long bad = text.chars().filter(c -> c == '\uFFFD').count();
        long beyondAscii = text.chars().filter(c -> c >= 0x80).count();
        return bad * 2 <= beyondAscii || decode(sample, UTF_8) != null;
    }

    /** One word can look right in an unlikely page by chance. */
    static boolean isClear(List<Reading> readings) {
        return readings.size() == 1
                && (readings.getFirst().words() > 1
                        || readings.getFirst().charset().name().equals(WESTERN));
    }

    /** The likeliest readings; none if nothing fits. */
    static List<Reading> readings(byte[] sample) {
        List<Trial> trials = CANDIDATES.stream()
                .filter(candidate -> Charset.isSupported(candidate.name()))
                .flatMap(candidate -> Stream.ofNullable(attempt(candidate, sample)))
                .toList();
        double least = trials.stream().mapToDouble(Trial::oddShare).min().orElse(1);
        Set<List<String>> seen = new HashSet<>();
        List<Trial> best = trials.stream()
                .filter(trial -> trial.oddShare() == least && least <= MAX_ODD_SHARE && seen.add(trial.words()))
                .toList();
        return breakTie(best).stream()
                .map(trial -> new Reading(
                        trial.charset(), trial.words().getFirst(), trial.words().size()))
                .toList();
    }

    private static List<Trial> breakTie(List<Trial> tied) {
        if (tied.size() < 2) {
            return tied;
        }
        Trial first = tied.getFirst();
        // Western text is by far the commonest, except where it would have to be Icelandic and could be Turkish.
        boolean wins = switch (first.charset().name()) {
            case WESTERN ->
                tied.stream().noneMatch(trial -> trial.charset().name().equals(TURKISH))
                        || first.words().stream().noneMatch(ICELANDIC.asPredicate());
            case KOREAN -> first.words().size() >= WORDS_TO_PROVE_KOREAN;
            default -> false;
        };
        return wins ? List.of(first) : tied;
    }

    private static @Nullable Trial attempt(Candidate candidate, byte[] sample) {
        Charset charset = Charset.forName(candidate.name());
        String text = decode(sample, charset);
        if (text == null) {
            return null;
        }
        List<String> words = WORD.matcher(text)
                .results()
                .map(MatchResult::group)
                .filter(word -> word.chars().anyMatch(c -> c >= 0x80))
                .distinct()
                .limit(MAX_WORDS)
                .toList();
        long odd = words.stream().filter(candidate.isWord().negate()).count();
        return words.isEmpty() ? null : new Trial(charset, words, (double) odd / words.size());
    }

    /** The sample may end inside a character. */
    private static @Nullable String decode(byte[] sample, Charset charset) {
        CharBuffer text = CharBuffer.allocate(sample.length);
        boolean failed = charset.newDecoder()
                .decode(ByteBuffer.wrap(sample), text, false)
                .isError();
        return failed || text.flip().chars().allMatch(c -> c < 0x80) ? null : text.toString();
    }

    /** Looks past the punctuation that the single-byte pages share. */
    private static Predicate<String> spelt(Predicate<String> isWord) {
        return text -> BETWEEN_WORDS
                .splitAsStream(text)
                .map(part -> AROUND_WORD.matcher(part).replaceAll(""))
                .allMatch(word -> SYMBOLS.matcher(word).matches() || (hasUsualCase(word) && isWord.test(word)));
    }

    private static boolean hasUsualCase(String word) {
        for (int i = 1; i < word.length(); i++) {
            char c = word.charAt(i);
            boolean afterSmall = Character.isLowerCase(word.charAt(i - 1));
            boolean beforeSmall = i + 1 < word.length() && Character.isLowerCase(word.charAt(i + 1));
            if (c >= 0x80 && Character.isUpperCase(c) && (afterSmall || beforeSmall)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isLatin(String word) {
        int[] accented = word.chars().filter(c -> c >= 0x80).toArray();
        return (accented.length < word.length() || word.length() <= 2)
                && ALPHABETS.stream()
                        .anyMatch(alphabet -> Arrays.stream(accented)
                                .allMatch(c ->
                                        alphabet.indexOf(c) >= 0 || alphabet.indexOf(Character.toLowerCase(c)) >= 0));
    }

    private static boolean isIn(UnicodeScript script, String vowels, String word) {
        return word.chars().allMatch(c -> UnicodeScript.of(c) == script)
                && (word.length() <= 3 || word.chars().anyMatch(c -> vowels.indexOf(Character.toLowerCase(c)) >= 0));
    }

    /** The double-byte pages keep their everyday characters together, in a range of first bytes. */
    private static Candidate everyday(String name, int firstLead, int lastLead, int firstTrail) {
        return new Candidate(
                name,
                word -> word.codePoints().filter(c -> c >= 0x80).allMatch(c -> {
                    byte[] code = Character.toString(c).getBytes(Charset.forName(name));
                    return code.length == 2
                            && (code[0] & 0xFF) >= firstLead
                            && (code[0] & 0xFF) <= lastLead
                            && (code[1] & 0xFF) >= firstTrail;
                }));
    }
}
