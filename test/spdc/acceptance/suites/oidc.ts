import { expect } from 'vitest';
import { basic, challengeOf, digest, offer } from '../../support/digest.ts';
import { answerAka, answerEap, bySms, relay, wrong } from '../../support/flows.ts';
import type { Handset } from '../../support/handset.ts';
import { readChallenge, resynchronisation } from '../../support/sim.ts';
import { SECOND, type Stage } from '../../support/stage.ts';
import { HOME_DOMAIN, IMS, type Subscriber } from '../../support/tenant.ts';

export const own = (more = {}) => ({ oidc: { provider: 'own', ...more } });

/** The authorisation endpoint to which a first request is sent. */
export async function endpointFor(device: Handset) {
  const redirect = await device.ask();
  expect(redirect.kind).toBe(302);
  const { location: url } = redirect;
  return { url, uri: url.pathname + url.search };
}

/** As far as the page that asks for the password. */
export async function enterNumber(user: Subscriber, device: Handset) {
  const { url } = await endpointFor(device);
  expect((await device.send(url)).text).toContain('name="msisdn"');
  expect((await device.submit(url, { msisdn: user.msisdn })).text).toContain('name="otp"');
  return url;
}

export function oidc({ everywhere, it, subscriber, pass }: Stage) {
  everywhere("runs EAP-AKA behind a redirect, resynchronises, and answers the first request's parameters", async () => {
    const user = await subscriber({ eapAka: 'oidc' });
    await user.tenant.app('ap2001', IMS);
    user.sim.sqn = 2 ** 44;
    const phone = user.phone({ EAP_ID: user.eapId, app: 'ap2001' });
    const { url } = await endpointFor(phone);
    expect(Object.fromEntries(url.searchParams)).toMatchObject({ response_type: 'code', scope: 'openid' });
    const back = await answerEap(user, phone, await phone.send(url), url);
    expect(back.location.searchParams.get('state')).toBe(url.searchParams.get('state'));
    expect(await phone.follow(back)).toMatchObject({ kind: 'full', apps: ['ap2001'], number: user.digits });
    expect(user.sim.resynchronisations).toBe(1);
    expect((await phone.follow(back)).kind).toBe(511);
  });

  it('ends a failed EAP exchange in 403', async () => {
    const user = await subscriber({ eapAka: 'oidc' });
    const phone = user.phone({ EAP_ID: user.eapId });
    const { url } = await endpointFor(phone);
    const { id } = readChallenge(await phone.send(url));
    const back = await relay(phone, resynchronisation(id, Buffer.alloc(14)), url);
    expect(back.location.searchParams.has('code')).toBe(false);
    expect((await phone.follow(back)).kind).toBe(403);
  });

  everywhere.each([
    ['AKAv2-MD5', {}],
    ['AKAv1-MD5', { akaVersion: 1 }],
  ])('runs Digest %s, resynchronises, and proves itself on the 302', async (algorithm, setting) => {
    const user = await subscriber(own(setting));
    user.sim.sqn = 2 ** 44;
    const phone = user.phone({ IMSI: undefined });
    const { answer, challenge, login } = await answerAka(user, phone, (await endpointFor(phone)).uri);
    expect(challenge).toMatchObject({ realm: HOME_DOMAIN, qop: 'auth-int', algorithm });
    login.verify(answer);
    expect(await phone.follow(answer)).toMatchObject({ kind: 'full', number: user.digits });
    expect(user.sim.resynchronisations).toBe(1);
  });

  it('does not take RES alone for AKAv2', async () => {
    const user = await subscriber(own());
    const phone = user.phone();
    const { uri } = await endpointFor(phone);
    const challenge = challengeOf(await phone.send(uri, { headers: offer(user.impi) }));
    const nonce = Buffer.from(challenge.nonce, 'base64');
    const { res: password } = user.sim.run(nonce.subarray(0, 16), nonce.subarray(16));
    const back = await phone.send(
      uri,
      digest({ ...challenge, algorithm: 'AKAv1-MD5' }, { username: user.impi, password, uri }),
    );
    expect((await phone.follow(back)).kind).toBe(403);
  });

  it("gives nothing for one subscriber's SIM in a flow that another began", async () => {
    const user = await subscriber(own());
    const other = await user.tenant.subscriber();
    const phone = user.phone();
    const back = await phone.send((await endpointFor(phone)).url, { headers: offer(other.impi) });
    expect((await phone.follow(back)).kind).toBe(511);
  });

  everywhere('takes an SMS password by Digest under the IMSI, after a miss', async () => {
    const user = await subscriber(own());
    const phone = user.phone();
    const { uri } = await endpointFor(phone);
    const challenge = challengeOf(await phone.send(uri));
    expect(challenge).toMatchObject({ scheme: 'Digest', realm: HOME_DOMAIN });
    const code = await user.code();
    const loginWith = (password: string) => digest(challenge, { username: user.imsi, password, uri });
    expect((await phone.send(uri, loginWith(wrong(code)))).kind).toBe(401);
    const back = await phone.send(uri, loginWith(code));
    loginWith(code).verify(back);
    expect((await phone.follow(back)).kind).toBe('full');
    expect(await user.inbox()).toEqual([{ text: code, port: 37_273 }]);
  });

  async function byBasic() {
    const user = await subscriber(own({ smsScheme: 'basic' }));
    const phone = user.phone({ IMSI: undefined, msisdn: user.msisdn });
    const { url } = await endpointFor(phone);
    expect(challengeOf(await phone.send(url))).toEqual({ scheme: 'Basic', realm: HOME_DOMAIN });
    expect((await phone.send(url, { headers: basic('34699999999', await user.code()) })).kind).toBe(401);
    return { phone, back: await phone.send(url, { headers: basic(user.digits, await user.code()) }) };
  }

  it.each([
    [59, 'full'],
    [60, 511],
  ])(
    'takes an SMS password by Basic under the number, and %i seconds later answers its code with %s',
    async (seconds, kind) => {
      const { phone, back } = await byBasic();
      await pass(seconds * SECOND);
      expect((await phone.follow(back)).kind).toBe(kind);
    },
  );

  it("takes no code but the flow's own", async () => {
    const [{ phone, back }, other] = [await byBasic(), await byBasic()];
    const url = back.location;
    url.searchParams.set('code', other.back.location.searchParams.get('code'));
    expect((await phone.send(url)).kind).toBe(511);
    expect((await other.phone.follow(other.back)).kind).toBe('full');
  });

  it('sends a client back to no other host, whatever redirect_uri says', async () => {
    const user = await subscriber(own());
    const phone = user.phone();
    const { url } = await endpointFor(phone);
    url.searchParams.set('redirect_uri', 'https://elsewhere.example/');
    const { answer } = await answerAka(user, phone, url.pathname + url.search);
    expect(answer.location.origin).toBe(`https://${user.tenant.host}`);
  });

  everywhere('asks a tablet for the number, the password and consent on pages that escape its name', async () => {
    const user = await subscriber();
    await bySms(user);
    await user.tenant.set(own({ consent: true }));
    const tablet = user.tablet({ msisdn: undefined, friendly_device_name: '<script>&lt;</script>' });
    const url = await enterNumber(user, tablet);
    expect((await tablet.submit(url, { otp: wrong(await user.code()) })).text).toContain('role="alert"');
    const consent = await tablet.submit(url, { otp: await user.code() });
    expect(consent.text).toContain('&lt;script&gt;&amp;lt;&lt;/script&gt;');
    expect(consent.text).not.toContain('<script');
    expect(consent.headers['content-security-policy']).toContain("frame-ancestors 'none'");
    expect((await user.tablet().submit(url, { consent: 'yes' })).kind).toBe(511);
    expect((await tablet.follow(await tablet.submit(url, { consent: 'yes' }))).number).toBe(user.digits);
  });

  it('ends in 403 when the user does not consent', async () => {
    const user = await subscriber(own({ methods: ['page'], consent: true }));
    const phone = user.phone();
    const url = await enterNumber(user, phone);
    await phone.submit(url, { otp: await user.code() });
    expect((await phone.follow(await phone.submit(url, { consent: 'no' }))).kind).toBe(403);
    expect(await user.devices()).toEqual([]);
  });

  it("asks again, in the client's language, for a number that is unknown or another's, and echoes neither", async () => {
    const user = await subscriber(own({ methods: ['page'] }));
    const other = await user.tenant.subscriber();
    const phone = user.phone();
    const { location: url } = await phone.ask({}, { 'accept-language': 'es' });
    await phone.send(url);
    const [unknown, anothers] = [
      await phone.submit(url, { msisdn: '"><b>' }),
      await phone.submit(url, { msisdn: other.msisdn }),
    ];
    expect(unknown.text).toMatch(/lang="es"[^]*role="alert"[^]*name="msisdn"/);
    expect(anothers.text).toBe(unknown.text);
    expect(await other.inbox()).toEqual([]);
  });

  it('takes an EAP_ID that comes only at the authorisation endpoint', async () => {
    const user = await subscriber(own());
    const phone = user.phone({ IMSI: undefined });
    const { url } = await endpointFor(phone);
    url.searchParams.set('EAP_ID', user.eapId);
    expect((await phone.follow(await answerEap(user, phone, await phone.send(url), url))).number).toBe(user.digits);
  });

  it.each([
    ['310260123456789', null, 'ims.mnc260.mcc310.3gppnetwork.org'],
    ['214019123456789', 3, 'ims.mnc019.mcc214.3gppnetwork.org'],
  ])('gives the IMSI %s, with mncDigits=%s, the realm %s', async (imsi, mncDigits, realm) => {
    const phone = (await subscriber({ ...own(), mncDigits }, { imsi })).phone();
    expect(challengeOf(await phone.send((await endpointFor(phone)).url)).realm).toBe(realm);
  });
}
