package io.thermocline.log;

/** A record makes no sense although its checksums hold. The catcher knows the file and the position. */
final class MalformedRecordException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedRecordException(String problem) {
        super(problem);
    }
}
