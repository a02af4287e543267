import { expect } from 'vitest';
import { parseXml } from '../../support/answer.ts';
import { challengeOf, digest } from '../../support/digest.ts';
import { answerEap, bootstrap, bySms, GATEWAY, HMAC_KEY, hmacOf, methodsOf, OFFERS_GBA } from '../../support/flows.ts';
import type { Handset } from '../../support/handset.ts';
import { HOUR, type Stage } from '../../support/stage.ts';

export const byHmac = (more = {}) => ({ authenticity: { methods: [{ kind: 'hmac', key: HMAC_KEY }], ...more } });
const OFFER = { client_authenticity_support: ['unheard-of', 'hmac'] };

async function proved(phone: Handset, query = {}, key?: string) {
  const [{ id, params }] = methodsOf(await phone.ask({ ...OFFER, ...query }));
  return phone.prove({ [id]: hmacOf(params.nonce, key) });
}

export function authenticity({ everywhere, it, subscriber, pass }: Stage) {
  everywhere('challenges before any SMS is sent, and then resumes the flow', async () => {
    const user = await subscriber(byHmac());
    const phone = user.phone(OFFER);
    const challenge = await phone.ask();
    expect(challenge.kind).toBe('authenticity');
    expect(parseXml(challenge.text)).toMatchObject({
      name: 'client-authenticity-request',
      attributes: { xmlns: 'urn:gsma:params:xml:ns:cfg:clientauth:req' },
      children: [
        {
          name: 'method',
          attributes: { name: 'hmac', id: expect.stringMatching(/^\d+$/) },
          children: [{ name: 'param' }],
        },
      ],
    });
    expect(await user.inbox()).toEqual([]);

    const [{ id, params }] = methodsOf(challenge);
    const replayer = user.phone();
    for (const cookie of phone.cookies) replayer.cookies.set(...cookie);
    expect((await phone.prove({ [id]: hmacOf(params.nonce) })).kind).toBe('cookie');
    expect((await replayer.prove({ [id]: hmacOf(params.nonce) })).kind).toBe(511);
    expect((await phone.otp(await user.code())).kind).toBe('full');
  });

  it('resumes the cellular, token and EAP flows too', async () => {
    const user = await subscriber({ ...byHmac(), cellular: GATEWAY });
    const phone = user.phone();
    await phone.hop({ 'x-msisdn': user.digits });
    const { kind, held } = await proved(phone);
    expect([kind, (await proved(phone, held)).kind]).toEqual(['full', 'short']);
    expect((await answerEap(user, phone, await proved(phone, { EAP_ID: user.eapId }))).kind).toBe('full');
  });

  it('resumes GBA, whose digest comes with the same POST again', async () => {
    const user = await subscriber({ ...byHmac(), gba: {} });
    const { btid, keyFor } = await bootstrap(user);
    const phone = user.phone(OFFER);
    const [{ id, params }] = methodsOf(await phone.ask({}, OFFERS_GBA));
    const proof = { [id]: hmacOf(params.nonce) };
    const login = { username: btid, password: keyFor(phone.host).toString('base64'), uri: '/', method: 'POST' };
    const { headers } = digest(challengeOf(await phone.prove(proof)), login);
    expect((await phone.prove(proof, headers)).kind).toBe('full');
  });

  it('ends a wrong or missing proof in a 200 with -2, which names no number', async () => {
    const user = await subscriber({
      ...byHmac(),
      messages: { unverified: { en: { title: 'No', message: 'Update' } } },
    });
    const { held } = await bySms(user);
    const phone = user.phone();
    const parts = [{ VERS: ['version=-2', 'validity=-2'] }, { MSG: expect.arrayContaining(['message=Update']) }];
    expect(await proved(phone, held, 'a-guess')).toMatchObject({ status: 200, outline: parts });
    await phone.ask(OFFER);
    expect(await phone.prove({ 99: 'x' })).toMatchObject({ status: 200, outline: parts });
    expect(await user.inbox()).toHaveLength(1);
  });

  it('challenges with no method that the client lacks, and answers 403 if one is required', async () => {
    const user = await subscriber(byHmac());
    const phone = user.phone({ client_authenticity_support: 'unheard-of' });
    expect((await phone.ask()).kind).toBe('cookie');
    await user.tenant.set(byHmac({ required: true }));
    expect([(await phone.ask()).kind, (await user.phone().ask()).kind]).toEqual([403, 403]);
  });

  it('spares a device with a token for everyHours', async () => {
    const user = await subscriber(byHmac({ everyHours: 2 }));
    const phone = user.phone(OFFER);
    await proved(phone);
    const { held } = await phone.otp(await user.code());
    expect((await phone.ask(held)).kind).toBe('short');
    await pass(2 * HOUR);
    expect((await phone.ask(held)).kind).toBe('authenticity');
  });
}
