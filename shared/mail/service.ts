export const MAIL = 'mail';

/** The most that any message may have, by any way in. */
export const MAX_MESSAGE_BYTES = 50 * 1024 * 1024;
