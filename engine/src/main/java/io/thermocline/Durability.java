package io.thermocline;

/** What a commit has achieved when it returns. */
public enum Durability {
    /** It survives power loss. */
    SYNC,
    /** It will within 200 ms. A crash may lose the latest commits, but never a part of one, nor one before another. */
    ASYNC
}
