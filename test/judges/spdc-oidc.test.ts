import { generateKeyPairSync, sign, type KeyObject } from 'node:crypto';
import type { RequestListener } from 'node:http';
import Provider from 'oidc-provider';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Answer } from '../spdc/support/answer.ts';
import { Handset, Network } from '../spdc/support/handset.ts';
import { serveHttps } from '../spdc/support/mock.ts';
import { sharedStage, SPDC_ALONE } from '../spdc/support/stage.ts';
import { IMS } from '../spdc/support/tenant.ts';
import { embeddedHome } from '../support/embedded-home.ts';

const stage = sharedStage(embeddedHome, { services: SPDC_ALONE });

// It needs escaping in a Basic header.
const CLIENT = { clientId: 'portico', secret: 'a:secret+with/odd%characters' };
const [KEY, OTHER_KEY] = [0, 1].map(() => generateKeyPairSync('rsa', { modulusLength: 2048 }));

/** `oidc-provider`, whose user signs in as whoever the test says. An account's id is its number. */
async function withProvider({ isPublic = false, verified = true } = {}) {
  const user = await stage.subscriber();
  const idp = { isDown: false, verdict: {} };
  const handle: RequestListener = async (request, response) => {
    if (idp.isDown) return void response.destroy();
    if (!request.url.startsWith('/interaction')) return provider.callback()(request, response);
    await provider.interactionFinished(request, response, idp.verdict);
  };
  const { url: issuer, ca } = await serveHttps(handle);
  const login = isPublic ? { token_endpoint_auth_method: 'none' } : { client_secret: CLIENT.secret };
  const provider = new Provider(issuer, {
    clients: [{ client_id: CLIENT.clientId, redirect_uris: [`https://${user.tenant.host}/oidc/callback`], ...login }],
    claims: { openid: ['sub'], phone: ['phone_number', 'phone_number_verified'] },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, phone_number: sub, phone_number_verified: verified }),
    }),
    jwks: { keys: [KEY.privateKey.export({ format: 'jwk' })] },
    cookies: { keys: ['signs-the-cookies'] },
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
  });
  await user.tenant.set({
    oidc: { provider: 'outside', issuer, ca, ...CLIENT, ...(isPublic && { secret: undefined }) },
  });

  const network = new Network([{ sftpPort: 0, spdcUrl: issuer, spdcPlainUrl: '' }], ca);
  onTestFinished(() => network.close());

  /** Follows the provider's redirects, and gives the URL that it sends the user back to. With no number, the user declines. */
  async function signIn(redirect: Answer, accountId?: string) {
    const grant = new provider.Grant({ accountId, clientId: CLIENT.clientId });
    grant.addOIDCScope('openid phone');
    idp.verdict = accountId
      ? { login: { accountId }, consent: { grantId: await grant.save() } }
      : { error: 'access_denied' };
    const browser = new Handset(network, new URL(issuer).host);
    let url = redirect.location;
    expect(url.origin).toBe(issuer);
    while (url.origin === issuer) url = new URL((await browser.send(url)).headers.location, url);
    return url;
  }
  return { user, idp, signIn };
}

describe('with oidc-provider as the identity provider', () => {
  it.each([false, true])("answers the first request's parameters (public client: %s)", async (isPublic) => {
    const { user, signIn } = await withProvider({ isPublic });
    await user.tenant.app('ap2001', IMS);
    await user.tenant.set({
      messages: { active: { en: { title: 'Hello', message: '.' }, es: { title: 'Hola', message: '.' } } },
    });
    const phone = user.phone({ IMSI: undefined, app: 'ap2001', friendly_device_name: 'Mine' });
    const redirect = await phone.ask({}, { 'accept-language': 'es' });
    const document = await phone.send(await signIn(redirect, user.msisdn));
    expect(document).toMatchObject({ kind: 'full', apps: ['ap2001'], number: user.digits });
    expect(document.parm('MSG', 'title')).toBe('Hola');
    expect(await user.devices()).toMatchObject([{ name: 'Mine', provedBy: 'oidc' }]);
    expect((await phone.send(await signIn(await phone.ask({ vers: document.version }), user.msisdn))).kind).toBe(
      'short',
    );
  });

  it('answers 403 when the user declines', async () => {
    const { user, signIn } = await withProvider();
    const phone = user.phone();
    expect((await phone.send(await signIn(await phone.ask()))).kind).toBe(403);
  });

  it('takes a code once, and only under the state that it was issued for', async () => {
    const { user, signIn } = await withProvider();
    const phone = user.phone();
    const under = (back: URL, state: string) =>
      phone.send(`${back.pathname}?code=${back.searchParams.get('code')}&state=${state}`);
    const freshState = async () => (await phone.ask()).location.searchParams.get('state');

    const used = await signIn(await phone.ask(), user.msisdn);
    expect((await under(used, 'A'.repeat(22))).kind).toBe(511);
    expect([(await phone.send(used)).kind, (await phone.send(used)).kind]).toEqual(['full', 511]);
    expect((await under(used, await freshState())).kind).toBe(511);
    expect((await under(await signIn(await phone.ask(), user.msisdn), await freshState())).kind).toBe(511);
  });

  it('answers 403 for a number that the provider has not verified', async () => {
    const { user, signIn } = await withProvider({ verified: false });
    const phone = user.phone();
    expect((await phone.send(await signIn(await phone.ask(), user.msisdn))).kind).toBe(403);
  });

  it('answers 511 for another subscriber than was claimed, and 403 for a user who is none', async () => {
    const { user, signIn } = await withProvider();
    const other = await user.tenant.subscriber();
    const phone = user.phone();
    expect((await phone.send(await signIn(await phone.ask(), other.msisdn))).kind).toBe(511);
    expect((await phone.send(await signIn(await phone.ask(), '+34699999999'))).kind).toBe(403);
    expect([await user.devices(), await other.devices()]).toEqual([[], []]);
  });

  it('answers 503 while the provider is down, at either end of the flow', async () => {
    const { user, idp, signIn } = await withProvider();
    const phone = user.phone();
    const patience = { kind: 503, headers: { 'retry-after': expect.stringMatching(/^\d+$/) } };
    idp.isDown = true;
    expect(await phone.ask()).toMatchObject(patience);
    idp.isDown = false;
    const back = await signIn(await phone.ask(), user.msisdn);
    idp.isDown = true;
    expect(await phone.send(back)).toMatchObject(patience);
    idp.isDown = false;
    expect((await phone.send(await signIn(await phone.ask(), user.msisdn))).kind).toBe('full');
  });
});

function jwt(claims: object, key: KeyObject | null) {
  const parts = [{ alg: key ? 'RS256' : 'none', kid: 'one' }, claims];
  const signed = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${signed}.${key ? sign('sha256', Buffer.from(signed), key).toString('base64url') : ''}`;
}

describe('with a provider that issues any ID token', () => {
  it.each([
    ['nothing wrong', 'full', {}, KEY.privateKey],
    ["another key's signature", 511, {}, OTHER_KEY.privateKey],
    ['no signature', 511, {}, null],
    ['another audience', 511, { aud: 'someone-else' }, KEY.privateKey],
    ['another authorised party', 511, { aud: ['portico', 'someone-else'], azp: 'someone-else' }, KEY.privateKey],
    ['another issuer', 511, { iss: 'https://elsewhere.example' }, KEY.privateKey],
    ['another nonce', 511, { nonce: 'of-another-flow' }, KEY.privateKey],
    ['no nonce', 511, { nonce: undefined }, KEY.privateKey],
    ['an expiry in the past', 511, { exp: 1_000_000_000 }, KEY.privateKey],
    ["another user's UserInfo", 511, { sub: 'bea', phone_number: undefined }, KEY.privateKey],
  ])('answers one with %s with %s', async (_, kind, flaw, key) => {
    const answers = {};
    const { url: issuer, ca } = await serveHttps((request, response) =>
      response.end(JSON.stringify(answers[request.url])),
    );
    const endpoints = ['authorization', 'token', 'userinfo'].map((name) => [`${name}_endpoint`, `${issuer}/${name}`]);
    answers['/.well-known/openid-configuration'] = {
      issuer,
      jwks_uri: `${issuer}/keys`,
      ...Object.fromEntries(endpoints),
    };
    answers['/keys'] = { keys: [{ ...KEY.publicKey.export({ format: 'jwk' }), kid: 'one' }] };

    const user = await stage.subscriber({ oidc: { provider: 'outside', issuer, ca, ...CLIENT } });
    const phone = user.phone();
    const { state, nonce } = Object.fromEntries((await phone.ask()).location.searchParams);
    const iat = Math.floor(Date.now() / 1000);
    const ana = { sub: 'ana', phone_number: user.msisdn, phone_number_verified: true };
    const claims = { ...ana, iss: issuer, aud: CLIENT.clientId, nonce, iat, exp: iat + 600, ...flaw };
    answers['/token'] = { id_token: jwt(claims, key), access_token: 'any', token_type: 'Bearer' };
    answers['/userinfo'] = ana;
    expect((await phone.send(`/oidc/callback?code=any&state=${state}`)).kind).toBe(kind);
  });
});
