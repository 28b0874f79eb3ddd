package io.thermocline.io;

import java.nio.file.OpenOption;

/** The real disk, as it is on a file system that refuses direct I/O. */
public final class WithoutDirectIo {
    private WithoutDirectIo() {}

    public static Disk disk() {
        return new LocalDisk(() -> new OpenOption() {});
    }
}
