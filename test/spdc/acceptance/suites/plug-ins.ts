import { randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { sqnOfAuts, vectorOf } from '../../../../shared/spdc/aka/milenage.ts';
import type { Answer } from '../../support/answer.ts';
import {
  answerAka,
  bootstrap,
  byEap,
  byGba,
  HMAC_KEY,
  hmacOf,
  methodsOf,
  nafIdOf,
  relay,
} from '../../support/flows.ts';
import { OUTAGES, startPlugIn } from '../../support/mock.ts';
import { eapResponse } from '../../support/sim.ts';
import type { Stage } from '../../support/stage.ts';
import type { Subscriber } from '../../support/tenant.ts';
import { endpointFor, own } from './oidc.ts';

const bytes = (hex: string) => Buffer.from(hex, 'hex');

/** An authentication centre that knows one SIM. Every RES that it gives holds a zero byte, as 3% of real ones do. */
async function startAuc(user: Subscriber) {
  const keys = { ...user.sim, amf: bytes('8000') };
  let sqn = 0;
  const auc = await startPlugIn(({ imsi, resynchronise }) => {
    if (imsi !== user.imsi) return undefined;
    sqn = 1 + (resynchronise ? sqnOfAuts(keys, bytes(resynchronise.rand), bytes(resynchronise.auts)) : sqn);
    for (;;) {
      const vector = vectorOf(keys, sqn, randomBytes(16));
      if (vector.xres.subarray(0, -1).includes(0))
        return Object.fromEntries(Object.entries(vector).map(([name, value]) => [name, value.toString('hex')]));
    }
  });
  await user.tenant.set({ vectors: auc.setting });
  return auc;
}

/** A 403 would make the handset erase its settings, and so would five 500s. */
async function expectPatience(plugIn: { outage?: string }, send: () => Promise<Answer>) {
  for (const outage of OUTAGES) {
    plugIn.outage = outage;
    expect(await send(), outage).toMatchObject({
      kind: 503,
      headers: { 'retry-after': expect.stringMatching(/^\d+$/) },
    });
  }
  plugIn.outage = undefined;
}

export function plugIns({ everywhere, it, subscriber, now }: Stage) {
  everywhere("draws vectors from the operator's source, and passes it the SIM's AUTS", async () => {
    const user = await subscriber({}, { sim: null });
    const auc = await startAuc(user);
    user.sim.sqn = 2 ** 45;
    expect((await byEap(user)).kind).toBe('full');
    expect(auc.questions.map(Object.keys)).toEqual([['imsi'], ['imsi', 'resynchronise']]);
    const unknown = await user.tenant.subscriber({ sim: null });
    expect((await unknown.phone().ask({ EAP_ID: unknown.eapId })).kind).toBe(403);
  });

  it('takes a RES that holds a zero byte, by Digest AKAv1 and at the BSF', async () => {
    const user = await subscriber({ ...own({ akaVersion: 1 }), gba: {} }, { sim: null });
    await startAuc(user);
    const phone = user.phone();
    const { answer, login } = await answerAka(user, phone, (await endpointFor(phone)).uri);
    login.verify(answer);
    expect((await phone.follow(answer)).kind).toBe('full');
    const { btid, keyFor } = await bootstrap(user);
    expect((await byGba(phone, btid, keyFor(phone.host))).answer.kind).toBe('full');
  });

  it('answers 503 while the source of vectors is down, and keeps a flow that is under way', async () => {
    const user = await subscriber({}, { sim: null });
    const auc = await startAuc(user);
    const phone = user.phone({ EAP_ID: user.eapId });
    await expectPatience(auc, () => phone.ask());
    user.sim.sqn = 1000;
    const auts = eapResponse(user.sim, user.eapId, await phone.ask());
    await expectPatience(auc, () => relay(phone, auts));
    expect((await relay(phone, eapResponse(user.sim, user.eapId, await relay(phone, auts)))).kind).toBe('full');
  });

  it('sends nothing to a source whose certificate it cannot trust', async () => {
    const user = await subscriber({}, { sim: null });
    const auc = await startAuc(user);
    await user.tenant.set({ vectors: { ...auc.setting, ca: undefined } });
    expect((await user.phone().ask({ EAP_ID: user.eapId })).kind).toBe(503);
    expect(auc.questions).toEqual([]);
  });

  everywhere("asks the operator's BSF for a key, and waits for it when it is down", async () => {
    const user = await subscriber({}, { sim: null });
    const key = randomBytes(32);
    const known = { impi: user.impi, ksNaf: key.toString('hex') };
    const keys = {
      'good@bsf': known,
      'old@bsf': { ...known, expiresAt: new Date(now()).toISOString() },
      'stranger@bsf': { ...known, impi: 'nobody@example.com' },
    };
    const bsf = await startPlugIn(({ btid }) => keys[btid]);
    await user.tenant.set({ gba: { bsf: bsf.setting } });
    const answerTo = async (btid: string) => (await byGba(user.phone(), btid, key)).answer;
    await expectPatience(bsf, () => answerTo('good@bsf'));
    expect(await answerTo('good@bsf')).toMatchObject({ kind: 'full', number: user.digits });
    expect(bsf.questions).toEqual([{ btid: 'good@bsf', nafId: nafIdOf(user.tenant.host).toString('hex') }]);
    for (const [btid, kind] of [
      ['old@bsf', 401],
      ['unknown@bsf', 401],
      ['stranger@bsf', 403],
    ] as const)
      expect((await answerTo(btid)).kind, btid).toBe(kind);
    expect((await user.phone().send('/bsf')).kind).toBe(404);
  });

  async function withVerifier() {
    const params = { 'a"b': '<ticket> & "more"' };
    const verifier = await startPlugIn(({ step, result }) =>
      step === 'challenge' ? { params } : { authentic: result === 'genuine' },
    );
    const methods = [
      { kind: 'remote', name: 'attest', verifier: verifier.setting },
      { kind: 'hmac', key: HMAC_KEY },
    ];
    return { params, verifier, user: await subscriber({ authenticity: { methods } }) };
  }

  it("relays between a client and the operator's verifier, and waits for it when it is down", async () => {
    const { params, verifier, user } = await withVerifier();
    const phone = user.phone({ client_authenticity_support: 'attest' });
    await expectPatience(verifier, () => phone.ask());
    const methods = methodsOf(await phone.ask());
    expect(methods).toMatchObject([{ name: 'attest', params }]);
    const proof = { [methods[0].id]: 'genuine' };
    await expectPatience(verifier, () => phone.prove(proof));
    expect((await phone.prove(proof)).kind).toBe('cookie');
    expect(verifier.questions.at(-1)).toMatchObject({ step: 'verify', method: 'attest', params, result: 'genuine' });
  });

  it.each([
    ['genuine', HMAC_KEY, 'cookie'],
    ['forged', HMAC_KEY, 'dormant'],
    ['genuine', 'a-guess', 'dormant'],
  ])('needs every method that it challenged with: %s and %s give %s', async (result, key, kind) => {
    const phone = (await withVerifier()).user.phone({ client_authenticity_support: ['hmac', 'attest'] });
    const methods = methodsOf(await phone.ask());
    const results = methods.map(({ id, name, params }) => [id, name === 'hmac' ? hmacOf(params.nonce, key) : result]);
    expect((await phone.prove(Object.fromEntries(results))).kind).toBe(kind);
  });
}
