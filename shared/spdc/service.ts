/** Service Provider Device Configuration, GSMA RCC.14. */
export const SPDC = 'spdc';

/** It always exists, and answers any host name that no other tenant claims. */
export const DEFAULT_TENANT = 'default';
