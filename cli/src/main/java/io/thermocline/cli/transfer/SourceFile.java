package io.thermocline.cli.transfer;

import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.cli.text.TextReader;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A file that can be read more than once. What comes through a pipe is first copied to a temporary file. */
final class SourceFile implements Closeable {
    private final String name;
    private final FileChannel channel;
    private final @Nullable Charset encoding;
    private final Progress progress;

    private SourceFile(String name, FileChannel channel, @Nullable Charset encoding, Progress progress) {
        this.name = name;
        this.channel = channel;
        this.encoding = encoding;
        this.progress = progress;
    }

    static SourceFile open(Path file, Streams streams, @Nullable Charset encoding, Progress progress)
            throws IOException {
        if (!file.equals(Streams.STANDARD) && Files.isRegularFile(file)) {
            return new SourceFile(file.toString(), FileChannel.open(file), encoding, progress);
        }
        try (InputStream in = streams.open(file)) {
            FileChannel copy = FileChannel.open(
                    Files.createTempFile("thermocline-import", null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            try {
                in.transferTo(Channels.newOutputStream(copy));
            } catch (IOException e) {
                copy.close();
                throw e;
            }
            return new SourceFile(Streams.nameOf(file), copy, encoding, progress);
        }
    }

    String name() {
        return name;
    }

    long sizeBytes() throws IOException {
        return channel.size();
    }

    /** From the start. What has been read counts as progress. */
    Reader read() throws IOException {
        InputStream bytes = new FilterInputStream(Channels.newInputStream(channel.position(0))) {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                int count = super.read(target, offset, length);
                progress.advance(Math.max(count, 0));
                return count;
            }

            @Override
            public void close() {
                // The channel serves the next pass too.
            }
        };
        return new TextReader(bytes, name, encoding, progress::note);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
