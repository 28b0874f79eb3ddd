package io.thermocline.recovery.backup;

import io.thermocline.io.DamageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Values as {@link DataOutputStream} writes them. A list is an int count and its elements. */
final class Fields {
    @FunctionalInterface
    interface Writer<T> {
        void write(T value, DataOutputStream out) throws IOException;
    }

    @FunctionalInterface
    interface Reader<T> {
        T read(DataInputStream in) throws IOException;
    }

    private Fields() {}

    static <T> byte[] encode(T value, Writer<T> writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            writer.write(value, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static <T> T decode(byte[] bytes, Path file, Reader<T> reader) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            T value = reader.read(in);
            require(in.available() == 0, "bytes follow its last field");
            return value;
        } catch (IOException e) {
            throw new DamageException(
                    file + " is damaged: " + (e instanceof EOFException ? "it is cut short" : e.getMessage()));
        }
    }

    static <T> void writeList(List<T> list, DataOutputStream out, Writer<T> writer) throws IOException {
        out.writeInt(list.size());
        for (T element : list) {
            writer.write(element, out);
        }
    }

    /** Grows with the elements that are really there, whatever the count says. */
    static <T> List<T> readList(DataInputStream in, Reader<T> reader) throws IOException {
        int count = in.readInt();
        require(count >= 0, "a count is negative");
        List<T> list = new ArrayList<>();
        while (list.size() < count) {
            list.add(reader.read(in));
        }
        return List.copyOf(list);
    }

    /** For a {@link Reader}. */
    static void require(boolean sound, String problem) throws IOException {
        if (!sound) {
            throw new IOException(problem);
        }
    }
}
