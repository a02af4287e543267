import { randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { authKeyOf } from '../../../../shared/spdc/aka/eap.ts';
import { opcOf } from '../../../../shared/spdc/aka/milenage.ts';
import { challengeOf, digest, digestAka, offer } from '../../support/digest.ts';
import { answerEap, bootstrap, byEap, byGba, OFFERS_GBA, relay } from '../../support/flows.ts';
import { Handset, Network } from '../../support/handset.ts';
import { challengeResponse, eapResponse, readChallenge, resynchronisation } from '../../support/sim.ts';
import { HOUR, MINUTE, type Stage } from '../../support/stage.ts';

export function eapAka({ everywhere, it, subscriber, pass }: Stage) {
  everywhere('challenges in the first reply, and takes the response once', async () => {
    const user = await subscriber();
    const phone = user.phone({ IMSI: undefined, EAP_ID: user.eapId });
    const packet = eapResponse(user.sim, user.eapId, await phone.ask());
    expect((await relay(user.phone(), packet)).kind).toBe(511);
    expect(await relay(phone, packet)).toMatchObject({ kind: 'full', number: user.digits });
    expect((await relay(phone, packet)).kind).toBe(511);
    expect(await user.inbox()).toEqual([]);
  });

  everywhere.each(['0000', 'b9b9'])(
    'catches up in one round with a SIM that is far ahead, under the AMF %s',
    async (amf) => {
      const user = await subscriber();
      await user.set({ sim: { ...user.sim.keys, amf } });
      user.sim.sqn = 2 ** 47 + 12_345;
      expect([(await byEap(user)).kind, (await byEap(user)).kind]).toEqual(['full', 'full']);
      expect(user.sim).toMatchObject({ resynchronisations: 1, amf });
    },
  );

  it('takes OP in place of OPc, and starts after the sequence number that it is given', async () => {
    const user = await subscriber();
    const op = randomBytes(16);
    Object.assign(user.sim, { opc: opcOf(user.sim.k, op), sqn: 5000 });
    await user.set({ sim: { k: user.sim.keys.k, op: op.toString('hex'), sqn: 5000 } });
    expect((await byEap(user)).kind).toBe('full');
    expect(user.sim.resynchronisations).toBe(0);
  });

  it.each([
    ['a wrong RES', ({ id, kAut }) => challengeResponse(id, Buffer.alloc(8), kAut)],
    ['half of the RES', ({ id, res, kAut }) => challengeResponse(id, res.subarray(0, 4), kAut)],
    ['a wrong MAC', ({ id, res }) => challengeResponse(id, res, Buffer.alloc(16))],
    ['another packet id', ({ id, res, kAut }) => challengeResponse(id ^ 1, res, kAut)],
    ['a forged AUTS', ({ id }) => resynchronisation(id, Buffer.alloc(14))],
    ['an Authentication-Reject', ({ id }) => Buffer.of(2, id, 0, 8, 23, 2, 0, 0)],
  ])('answers 403 to %s, and gives no second try', async (_, packetOf) => {
    const user = await subscriber();
    const phone = user.phone({ EAP_ID: user.eapId });
    const { id, rand, autn } = readChallenge(await phone.ask());
    const agreed = user.sim.run(rand, autn);
    const right = { id, res: agreed.res, kAut: authKeyOf(user.eapId, agreed) };
    expect((await relay(phone, packetOf(right))).kind).toBe(403);
    expect((await relay(phone, challengeResponse(id, right.res, right.kAut))).kind).toBe(511);
  });

  it('answers 511 once the flow has lapsed', async () => {
    const user = await subscriber();
    const phone = user.phone({ EAP_ID: user.eapId });
    const challenge = await phone.ask();
    await pass(10 * MINUTE);
    expect((await answerEap(user, phone, challenge)).kind).toBe(511);
  });

  it('falls back on an SMS for an identity that is not AKA, a SIM without keys, or a tenant without EAP', async () => {
    const user = await subscriber();
    const keyless = await user.tenant.subscriber({ sim: null });
    for (const prefix of '16')
      expect((await user.phone().ask({ EAP_ID: prefix + user.eapId.slice(1) })).kind).toBe('cookie');
    expect((await keyless.phone().ask({ EAP_ID: keyless.eapId })).kind).toBe('cookie');
    await user.tenant.set({ eapAka: 'off' });
    expect((await user.phone().ask({ EAP_ID: user.eapId })).kind).toBe('cookie');
  });
}

export function gba(stage: Stage) {
  const { everywhere, it, subscriber, pass, now } = stage;

  everywhere('bootstraps a SIM, takes its key once for each nonce, and proves itself in return', async () => {
    const user = await subscriber({ gba: {} });
    const { host } = user.tenant;
    const { btid, keyFor, challenge: aka } = await bootstrap(user);
    expect(aka).toMatchObject({ algorithm: 'AKAv1-MD5', qop: 'auth-int' });
    const phone = user.phone({ IMSI: undefined });
    const { answer, challenge, login } = await byGba(phone, btid, keyFor(host));
    expect(challenge).toMatchObject({ scheme: 'Digest', realm: `3GPP-bootstrapping@${host}` });
    expect(answer).toMatchObject({ kind: 'full', number: user.digits });
    expect((await phone.ask({}, { ...OFFERS_GBA, ...login.headers })).kind).toBe(401);
  });

  it('covers the compressed body with auth-int', async () => {
    const user = await subscriber({ gba: {} });
    const { btid, keyFor } = await bootstrap(user);
    const options = { qop: 'auth-int', headers: { 'accept-encoding': 'gzip' } };
    const { answer } = await byGba(user.phone(), btid, keyFor(user.tenant.host), options);
    expect(answer).toMatchObject({ kind: 'full', headers: { 'content-encoding': 'gzip' } });
  });

  it("derives the key from the host and the connection's own cipher suite", async ({ onTestFinished }) => {
    const user = await subscriber({ gba: {} });
    const { host } = user.tenant;
    const { btid, keyFor } = await bootstrap(user);
    const network = new Network([stage.listeners], stage.ca, 'ECDHE-ECDSA-AES128-GCM-SHA256');
    onTestFinished(() => network.close());
    const kindWith = async (key: Buffer) => (await byGba(new Handset(network, host), btid, key)).answer.kind;
    expect(await kindWith(keyFor(host, '1301'))).toBe(401);
    expect(await kindWith(keyFor('other.example', 'c02b'))).toBe(401);
    expect(await kindWith(keyFor(host, 'c02b'))).toBe('full');
  });

  it('answers 401 again when the key has expired', async () => {
    const user = await subscriber({ gba: {} });
    const kindWith = async ({ btid, keyFor }) =>
      (await byGba(user.phone(), btid, keyFor(user.tenant.host))).answer.kind;
    const key = await bootstrap(user);
    expect(Date.parse(key.lifetime)).toBe(now() + HOUR);
    await pass(HOUR - 1000);
    expect(await kindWith(key)).toBe('full');
    await pass(1000);
    expect([await kindWith(key), await kindWith(await bootstrap(user))]).toEqual([401, 'full']);
  });

  it("gives nothing for one subscriber's key beside another's IMSI", async () => {
    const user = await subscriber({ gba: {} });
    const { btid, keyFor } = await bootstrap(await user.tenant.subscriber());
    expect((await byGba(user.phone(), btid, keyFor(user.tenant.host))).answer.kind).toBe(511);
  });

  it('resynchronises at the BSF, and refuses a wrong response or an unknown identity there', async () => {
    const user = await subscriber({ gba: {} });
    user.sim.sqn = 2 ** 40;
    await bootstrap(user);
    expect(user.sim.resynchronisations).toBe(1);
    const phone = user.phone();
    const challenge = challengeOf(await phone.send('/bsf', { headers: offer(user.impi) }));
    expect((await phone.send('/bsf', digest(challenge, { username: user.impi, password: '', uri: '/bsf' }))).kind).toBe(
      403,
    );
    expect((await phone.send('/bsf', { headers: offer('nobody@example.com') })).kind).toBe(403);
  });

  it.each([true, false])(
    'is the BSF at the root of a host whose name starts with bsf, where plain is %s',
    async (plain) => {
      const user = await subscriber({ gba: {} });
      const host = `bsf.${user.tenant.host}`;
      await user.tenant.set({ hosts: [user.tenant.host, host] });
      const modem = user.phone({}, host);
      const challenge = challengeOf(await modem.send('/', { plain, headers: offer(user.impi) }));
      const login = digestAka(user.sim, challenge, user.impi, '/');
      const answer = await modem.send('/', { plain, headers: login.headers });
      expect(answer.kind).toBe('application/vnd.3gpp.bsf+xml');
      login.verify(answer);
    },
  );

  it('is offered only where both sides have it', async () => {
    const user = await subscriber();
    expect((await user.phone().ask({}, OFFERS_GBA)).kind).toBe('cookie');
    await user.tenant.set({ gba: {} });
    expect([(await user.phone().ask()).kind, (await user.phone().ask({}, OFFERS_GBA)).kind]).toEqual(['cookie', 401]);
  });

  it.each(['ana@example.com', 'Ana@Example.com', 'ANA@IMS.EXAMPLE.COM'])(
    'bootstraps a SIM whose private identity is %s, which no other subscriber can then have',
    async (impi) => {
      const user = await subscriber({ gba: {} }, { impi });
      const other = await user.tenant.subscriber();
      const phone = user.phone();
      const challenge = challengeOf(await phone.send('/bsf', { headers: offer(impi) }));
      expect((await phone.send('/bsf', digestAka(user.sim, challenge, impi, '/bsf'))).status).toBe(200);
      expect((await stage.admin.call('PUT', other.path(), { impi: impi.toUpperCase() })).status).toBe(409);
    },
  );
}
