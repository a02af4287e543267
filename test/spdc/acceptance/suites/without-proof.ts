import fc from 'fast-check';
import { expect } from 'vitest';
import { fuzz } from '../../../fuzz/fuzz.ts';
import type { Answer } from '../../support/answer.ts';
import { bootstrap, bySms, GATEWAY } from '../../support/flows.ts';
import type { Stage } from '../../support/stage.ts';
import type { Subscriber } from '../../support/tenant.ts';
import { GUESSING_SIM, Wanderer, type Secrets } from '../../support/wanderer.ts';
import { byHmac } from './authenticity.ts';
import { own } from './oidc.ts';

const COMMON = { ...byHmac(), gba: {}, smsPerHour: 1000, challengesPerHour: 1000, passwordDigits: 8 };
const TENANTS = [
  ['direct methods', { cellular: GATEWAY }, ['cookie', 'eap', 'authenticity', 401, 403, 511]],
  ['an enhanced gateway', { cellular: { ...GATEWAY, enhanced: true } }, ['cookie', 'eap', 401, 511]],
  ['OpenID Connect', { ...own(), eapAka: 'oidc' }, ['eap', 'page', 302, 401, 403, 511]],
  ['Basic and consent', own({ smsScheme: 'basic', consent: true, akaVersion: 1 }), ['page', 302, 401, 511]],
] as const;

const PLAN = 'a-setting-of-the-named-subscriber';
const die = fc.noBias(fc.nat(5039));
const steps = fc.array(die, { minLength: 13, maxLength: 13 });
// A walk leaves its marks on the server, so a simpler one would not be tried on equal terms.
const walks = fc.noShrink(fc.array(steps, { minLength: 25, maxLength: 25 }));

const whole = ({ headers, text }: Answer) => JSON.stringify(headers) + text;
const givesAnything = (answer: Answer) =>
  /TOKEN|USER|APPLICATION|btid|[?&]code=|authentication-info/.test(whole(answer));
const givesAway = (user: Subscriber, answer: Answer) =>
  [user.digits, PLAN].some((text) => whole(answer).includes(text));

async function secretsOf(user: Subscriber): Promise<Secrets> {
  const { token } = await bySms(user);
  const { btid, keyFor } = await bootstrap(user);
  const ksNaf = keyFor(user.tenant.host);
  return { user, sim: user.sim, token, btid, ksNaf, bearer: user.digits, password: () => user.code() };
}

export function withoutProof({ it, subscriber }: Stage) {
  async function prepare(settings) {
    const user = await subscriber(COMMON, { values: { plan: PLAN } });
    const [right, neighbours] = [await secretsOf(user), await secretsOf(await user.tenant.subscriber())];
    await user.staff('POST', '/codes', {});
    await user.tenant.set(settings);
    // A B-TID is no secret, and nor is a number that an enhanced gateway gives.
    const guesses: Secrets = {
      ...right,
      sim: GUESSING_SIM,
      token: 'A'.repeat(22),
      ksNaf: Buffer.alloc(32),
      bearer: settings.cellular?.enhanced ? user.digits : '34699999999',
      password: async () => '0000000',
    };
    /** Shows each answer to `judge`, and gives them all. */
    async function wander(secrets: Secrets, judge: (answer: Answer) => void = () => {}) {
      const answers: Answer[] = [];
      await fuzz(walks, 6, async (walk) => {
        const wanderer = new Wanderer(user, secrets);
        for (const dice of walk) judge(await wanderer.step(dice));
        answers.push(...wanderer.answers);
        return 'walked';
      });
      return answers;
    }
    return { user, right, neighbours, guesses, wander };
  }

  it.each(TENANTS)('gives a guesser nothing, and a neighbour only its own, under %s', async (_, settings, kinds) => {
    const { user, right, neighbours, guesses, wander } = await prepare(settings);
    const devices = await user.devices();
    const keepsSecret = (answer: Answer) => {
      expect(givesAway(user, answer), whole(answer)).toBe(false);
      expect(answer.status).not.toBe(500);
    };

    const guessed = await wander(guesses, (answer) => {
      keepsSecret(answer);
      expect(givesAnything(answer), whole(answer)).toBe(false);
    });
    expect(guessed.map(({ kind }) => kind)).toEqual(expect.arrayContaining([...kinds]));
    expect((await wander(neighbours, keepsSecret)).some(givesAnything)).toBe(true);
    expect(await user.devices()).toEqual(devices);

    // The control: the same steps with the subscriber's secrets do set off the detector, and not by a token alone.
    const proved = await wander({ ...right, token: guesses.token });
    expect(proved.some((answer) => givesAway(user, answer) && givesAnything(answer))).toBe(true);
  });
}
