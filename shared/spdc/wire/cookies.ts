/** The prefix keeps anyone on the plain HTTP hop from planting the other two. */
const NAMES = { bearer: 'bearer', flow: '__Host-flow', consent: '__Host-consent' };
export type Cookie = keyof typeof NAMES;

const PATTERNS = new Map(
  Object.values(NAMES).map((name) => [name, new RegExp(`(?:^|[;,])\\s*${name}="?([\\w-]{22})(?![\\w-])`, 'g')]),
);

/** Some clients send back a cookie's attributes, and every cookie that they were ever set. The last is the newest. */
export const cookieOf = (header: string | undefined, cookie: Cookie): string | undefined =>
  header && [...header.matchAll(PATTERNS.get(NAMES[cookie])!)].at(-1)?.[1];

/** The bearer's is set over plain HTTP, so it cannot be Secure. */
export const setCookie = (cookie: Cookie, value: string): Record<string, string> => ({
  'set-cookie': `${NAMES[cookie]}=${value}; Path=/; HttpOnly${cookie === 'bearer' ? '' : '; Secure'}`,
});
