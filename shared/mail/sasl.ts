export interface Credentials {
  readonly user: string;
  readonly password: string;
}

/** Undefined for an answer that is not Base64, such as the `*` that cancels. */
function decoded(answer: string): string | undefined {
  if (answer === '=') return '';
  // docomo's own example ends each with a NUL (3.3.2.5).
  return /^[\w+/]*={0,2}$/.test(answer) ? Buffer.from(answer, 'base64').toString().replace(/\0$/, '') : undefined;
}

/**
 * Runs PLAIN (RFC 4616) or LOGIN. Undefined if the client gave up or made no sense.
 * @param first what came with the command
 * @param ask sends a challenge, which is in Base64, and gives the answer
 */
export async function askCredentials(
  mechanism: 'PLAIN' | 'LOGIN',
  first: string | undefined,
  ask: (challenge: string) => Promise<string>,
): Promise<Credentials | undefined> {
  const given = decoded(first ?? (await ask(mechanism === 'LOGIN' ? btoa('Username:') : '')));
  if (given === undefined) return undefined;
  if (mechanism === 'LOGIN') {
    const password = decoded(await ask(btoa('Password:')));
    return password === undefined ? undefined : { user: given, password };
  }
  const [as = '', user = '', password = '', ...more] = given.split('\0');
  // Nobody may act as another, so such a try fails as a wrong password does.
  const isOwn = more.length === 0 && (as === '' || as.toLowerCase() === user.toLowerCase());
  return { user: isOwn ? user : '', password };
}
