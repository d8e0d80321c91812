// What can become of an event. reply.rs gives the first four and the last.

export const DONE = 0;
export const INVALID = 1;
export const FAILED = 2;
/** The page no longer had its binding. */
export const GONE = 3;
/** Its session ended with no answer, so it may or may not have run. */
export const LOST = 4;
/** It never reached a session. */
export const OFFLINE = 5;
export const NEEDS_FILES = 6;
/** The visitor did not confirm it. */
export const DECLINED = -1;
/** A newer one took its place before it was sent. */
export const SUPERSEDED = -2;
