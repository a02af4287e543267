import { createHmac } from 'node:crypto';
import { expect } from 'vitest';
import { nafKeyOf } from '../../../shared/spdc/aka/gba.ts';
import { EAP_TYPE, parseXml, type Answer } from './answer.ts';
import { challengeOf, digest, digestAka, offer } from './digest.ts';
import type { Handset, Query } from './handset.ts';
import { eapResponse, relayed } from './sim.ts';
import type { Subscriber } from './tenant.ts';

/** Whole flows, for a test that is about something else than their steps. */

export const GATEWAY = { header: 'X-MSISDN', gateways: ['127.0.0.0/8'] };
export const OFFERS_GBA = { 'user-agent': 'IM-client/OMA1.0 3gpp-gba' };
export const HMAC_KEY = 'the-key-inside-the-genuine-client';

export async function bySms(user: Subscriber, device = user.phone(), query: Query = {}) {
  expect((await device.ask(query)).kind).toMatch(/^(cookie|policy)$/);
  return device.otp(await user.code());
}

/** Another code of the same length. */
export const wrong = (code: string, by = 1) =>
  String((Number(code) + by) % 10 ** code.length).padStart(code.length, '0');

export const relay = (phone: Handset, packet: Buffer, target: string | URL = '/') =>
  phone.send(target, { headers: { 'content-type': EAP_TYPE }, body: relayed(packet) });

/** Answers EAP challenges until something else comes. */
export async function answerEap(user: Subscriber, phone: Handset, first: Answer, target?: URL) {
  expect(first.kind).toBe('eap');
  let answer = first;
  while (answer.kind === 'eap') answer = await relay(phone, eapResponse(user.sim, user.eapId, answer), target);
  return answer;
}

export const byEap = async (user: Subscriber, phone = user.phone()) =>
  answerEap(user, phone, await phone.ask({ EAP_ID: user.eapId }));

/** Offers the SIM, and answers Digest AKA challenges until something else comes. */
export async function answerAka(user: Subscriber, phone: Handset, uri: string) {
  let answer = await phone.send(uri, { headers: offer(user.impi) });
  for (;;) {
    const challenge = challengeOf(answer);
    const login = digestAka(user.sim, challenge, user.impi, uri);
    answer = await phone.send(uri, login);
    if (answer.status !== 401) return { answer, challenge, login };
  }
}

/** The host's name, then TS 33.220's five bytes for Digest inside TLS with that cipher suite. */
export const nafIdOf = (host: string, suite = '1301') =>
  Buffer.concat([Buffer.from(host), Buffer.from(`010001${suite}`, 'hex')]);

export async function bootstrap(user: Subscriber) {
  const { answer, challenge, login } = await answerAka(user, user.phone(), '/bsf');
  expect(answer.kind).toBe('application/vnd.3gpp.bsf+xml');
  login.verify(answer);
  const { btid, lifetime } = Object.fromEntries(parseXml(answer.text).children.map(({ name, text }) => [name, text]));
  const keyFor = (host: string, suite?: string) => nafKeyOf({ ...login, impi: user.impi }, nafIdOf(host, suite));
  return { btid, lifetime, challenge, keyFor };
}

export async function byGba(phone: Handset, btid: string, key: Buffer, { qop = 'auth', headers = {} } = {}) {
  const challenge = challengeOf(await phone.ask({}, OFFERS_GBA));
  const login = digest(challenge, { username: btid, password: key.toString('base64'), uri: phone.pathOf(), qop });
  const answer = await phone.ask({}, { ...OFFERS_GBA, ...login.headers, ...headers });
  if (answer.status === 200) login.verify(answer);
  return { answer, challenge, login };
}

/** The methods of a challenge to prove authenticity. */
export const methodsOf = ({ text }: Pick<Answer, 'text'>) =>
  parseXml(text).children.map(({ attributes: { id, name }, children }) => ({
    id,
    name,
    params: Object.fromEntries(children.map((param) => [param.attributes.name, param.text])),
  }));

export const hmacOf = (nonce: string, key = HMAC_KEY) => createHmac('sha256', key).update(nonce).digest('hex');

export const atOnce = <T>(count: number, send: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, index) => send(index)));
