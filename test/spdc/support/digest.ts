import { createHash, createHmac } from 'node:crypto';
import { expect } from 'vitest';
import type { Answer } from './answer.ts';
import type { Sim } from './sim.ts';

/** The client's side of HTTP Digest (RFC 2617), written apart from the server's. */

type Bytes = string | Buffer;

function md5(...parts: Bytes[]) {
  const hash = createHash('md5');
  parts.forEach((part, index) => hash.update(index > 0 ? ':' : '').update(part));
  return hash.digest('hex');
}

const fieldsOf = (header): Record<string, string> =>
  Object.fromEntries(
    [...header.matchAll(/(\w+)=(?:"([^"]*)"|([^\s,]*))/g)].map(([, name, quoted, bare]) => [name, quoted ?? bare]),
  );

export function challengeOf({ status, headers }: Answer) {
  expect(status).toBe(401);
  const header = headers['www-authenticate'];
  return { scheme: header.split(' ')[0], ...fieldsOf(header) } as Record<string, string>;
}

export interface Login {
  readonly username: string;
  readonly password: Bytes;
  readonly uri: string;
  readonly method?: string;
  readonly qop?: string;
  readonly auts?: Buffer;
}

export function digest(challenge: Record<string, string>, login: Login) {
  const { realm, nonce, algorithm } = challenge;
  const { username, password, uri, auts, qop = challenge.qop.split(',')[0] } = login;
  const [nc, cnonce] = ['00000001', '0a4f113b'];
  const sum = (method: string, body: Bytes) =>
    md5(
      md5(username, realm, password),
      nonce,
      nc,
      cnonce,
      qop,
      md5(method, uri, ...(qop === 'auth' ? [] : [md5(body)])),
    );
  const quoted = {
    username,
    realm,
    nonce,
    uri,
    cnonce,
    response: sum(login.method ?? 'GET', ''),
    ...(auts && { auts: auts.toString('base64') }),
  };
  const fields = Object.entries(quoted).map(([name, value]) => `${name}="${value}"`);
  return {
    headers: { authorization: `Digest ${fields.join(', ')}, qop=${qop}, nc=${nc}, algorithm=${algorithm}` },
    /** Checks the server's proof that it knows the password too. */
    verify: (answer: Answer) =>
      expect(fieldsOf(answer.headers['authentication-info'])).toEqual({
        qop,
        nc,
        cnonce,
        rspauth: sum('', answer.bytes),
      }),
  };
}

export const basic = (username: string, password: string) => ({
  authorization: `Basic ${btoa(`${username}:${password}`)}`,
});

/** The header that names a user before there is any challenge. */
export const offer = (impi: string) => ({
  authorization: `Digest username="${impi}", realm="${impi.split('@')[1]}", nonce="", uri="/", response=""`,
});

/** RFC 3310 and RFC 4169. */
export function digestAka(sim: Pick<Sim, 'run'>, challenge: Record<string, string>, username: string, uri: string) {
  const nonce = Buffer.from(challenge.nonce, 'base64');
  const rand = nonce.subarray(0, 16);
  const result = sim.run(rand, nonce.subarray(16, 32));
  if ('auts' in result) return { ...digest(challenge, { username, uri, password: '', ...result }), rand };
  const { res, ik, ck } = result;
  const hmac = createHmac('md5', Buffer.concat([res, ik, ck])).update('http-digest-akav2-password');
  const password = challenge.algorithm === 'AKAv1-MD5' ? res : hmac.digest('base64');
  return { ...digest(challenge, { username, uri, password }), rand, ck, ik };
}
