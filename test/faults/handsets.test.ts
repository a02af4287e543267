import { afterAll, beforeAll, expect, it } from 'vitest';
import { hashOf } from '../../shared/spdc/subscribers/tokens.ts';
import { subscriberKey, tokenKey } from '../../shared/spdc/subscribers/rows.ts';
import { smsUsageKey } from '../../shared/spdc/subscribers/usage.ts';
import { Random } from '../model/random.ts';
import { openHandsetSite } from '../support/handset-site.ts';
import { atRandom, Saboteur } from './saboteur.ts';

const PHONES = Array.from({ length: 40 }, (_, index) => ({
  imsi: String(214_010_000_000_100 + index),
  msisdn: String(34_600_000_100 + index),
}));

let hub;
let saboteur: Saboteur;
beforeAll(async () => {
  hub = await openHandsetSite();
  await hub.admin.ok('PATCH', '/spdc/tenants/default', { smsPerHour: 1000, tokenDays: 10 });
  for (const { imsi, msisdn } of PHONES) await hub.admin.ok('PUT', `/spdc/subscribers/${imsi}`, { msisdn });
  saboteur = new Saboteur(atRandom(new Random(14)), hub.platform);
});
afterAll(() => hub.close());

const struck = (target: string, cookie?: string) =>
  saboteur.during({ reads: 0, effects: 0, faults: 0 }, () => hub.send(target, { headers: { cookie } }));
const tokenIn = ({ text }) => /name="token" value="(.*?)"/.exec(text)?.[1];
const inbox = async (msisdn: string) => (await hub.admin.get(`/sandbox/sms?to=${msisdn}`)).messages;

/** As a client does, it starts again after any failure. */
async function enrol({ imsi, msisdn }) {
  for (let tries = 0; tries < 30; tries++) {
    const first = await struck(`/?vers=0&IMSI=${imsi}`);
    const last = first.cookie ? await struck(`/?OTP=${(await inbox(msisdn)).at(-1).text}`, first.cookie) : first;
    expect([200, 500, 511]).toContain(last.status);
    if (last.status === 200) return tokenIn(last);
  }
  throw new Error('It kept failing.');
}

/** A fault may cost a request, but never the token. */
async function renew(token: string) {
  for (let tries = 0; tries < 30; tries++) {
    const answer = await struck(`/?vers=0&token=${token}`);
    if (answer.status !== 500) return (expect(answer.status).toBe(200), tokenIn(answer));
  }
  throw new Error('It kept failing.');
}

it('handsets enrol and keep their tokens through two rotations while the store fails, and every SMS is counted', async () => {
  const { store } = hub.platform;
  const issued = [];
  for (const phone of PHONES) {
    issued.push([await enrol(phone)]);
    expect((await store.get(smsUsageKey('default', phone.imsi))).data).toHaveLength((await inbox(phone.msisdn)).length);
  }
  for (const to of ['2026-03-09T09:00:00Z', '2026-03-15T09:00:00Z']) {
    await hub.admin.ok('POST', '/sandbox/clock', { to });
    for (const tokens of issued) {
      tokens.push(await renew(tokens.at(-1)));
      expect(await renew(tokens.at(-1))).toBe(tokens.at(-1));
    }
  }
  for (const [index, tokens] of issued.entries()) {
    const { devices } = (await store.get(subscriberKey('default', PHONES[index].imsi))).data;
    expect(devices).toMatchObject([{ tokens: [{ hash: hashOf(tokens[2]) }] }]);
    const rows = await store.getMany(tokens.map((token) => tokenKey('default', hashOf(token))));
    expect(rows.map(Boolean)).toEqual([false, false, true]);
  }
  for (const fault of ['get: read fails', 'write: effect fails', 'write: answer is lost', 'write: effect is repeated'])
    expect(saboteur.struck).toContain(`store.${fault}`);
});
