import { authKeyOf } from '../../../shared/spdc/aka/eap.ts';
import type { Answer } from './answer.ts';
import { basic, challengeOf, digest, digestAka, offer } from './digest.ts';
import { hmacOf, methodsOf, OFFERS_GBA, relay } from './flows.ts';
import type { Handset } from './handset.ts';
import { challengeResponse, readChallenge, resynchronisation, type Sim } from './sim.ts';
import type { Subscriber } from './tenant.ts';

/** All by which a subscriber can prove itself. */
export interface Secrets {
  readonly user: Subscriber;
  readonly sim: Pick<Sim, 'run'>;
  readonly token: string;
  readonly btid: string;
  readonly ksNaf: Buffer;
  /** What a gateway would put in its header. */
  readonly bearer: string;
  password(): Promise<string>;
}

const ZEROS = Buffer.alloc(16);
export const GUESSING_SIM = { run: () => ({ res: ZEROS.subarray(8), ck: ZEROS, ik: ZEROS }) };

/**
 * A client that takes steps in any order. It knows all of one subscriber's names, uses whatever the server hands it in
 * any flow, and has only the secrets that it is given.
 */
export class Wanderer {
  readonly answers: Answer[] = [];
  readonly #named: Subscriber;
  readonly #secrets: Secrets;
  readonly #device: Handset;
  #dice: number[] = [];

  constructor(named: Subscriber, secrets: Secrets) {
    this.#named = named;
    this.#secrets = secrets;
    this.#device = named.phone({ IMSI: undefined });
  }

  /** Mostly the step that the last answer calls for, or else no flow would get far. */
  async step(dice: readonly number[]) {
    this.#dice = [...dice];
    const due = this.#moves[this.answers.at(-1)?.kind] ?? this.#moves.start;
    const move = this.#pick([due, due, this.#pick(Object.values(this.#moves))]);
    if (this.#pick([true, false, false, false, false])) this.#swapCookie();
    const answer = (await move()) ?? (await this.#moves.start());
    this.answers.push(answer);
    return answer;
  }

  #pick<T>(choices: readonly T[]): T {
    this.#dice.push(this.#dice.shift());
    return choices[this.#dice.at(-1) % choices.length];
  }

  /** The last answer of a sort, and sometimes an earlier one. */
  #handed(fits: (answer: Answer) => unknown): Answer | undefined {
    const all = this.answers.filter(fits);
    return this.#pick([all.at(-1), all.at(-1), all.at(-1), this.#pick(all)]);
  }

  #whom = () => this.#pick([this.#named, this.#secrets.user]);

  /** Any cookie or state that it was given, under the name of any cookie. */
  #swapCookie() {
    const { cookies } = this.#device;
    const handed = this.answers.flatMap(({ headers }) => [headers['set-cookie'] ?? [], headers.location ?? []].flat());
    const values = handed.flatMap((line) => /(?:^[\w-]+|state)=([\w-]+)/.exec(line)?.[1] ?? []);
    if (cookies.size > 0) cookies.set(this.#pick([...cookies.keys()]), this.#pick(values));
  }

  #endpoint = () => this.#handed(({ headers }) => headers.location?.includes('/authorize'))?.location;

  #sim: Pick<Sim, 'run'> = {
    run: (rand, autn) => {
      try {
        return this.#secrets.sim.run(rand, autn);
      } catch {
        return this.#pick([GUESSING_SIM.run(), { auts: ZEROS.subarray(2) }]);
      }
    },
  };

  #start = () => {
    const { imsi, msisdn, eapId, impi } = this.#whom();
    const claim = this.#pick([{ IMSI: imsi }, { msisdn }, { EAP_ID: eapId }, { msisdn, device_type: 'PC' }, {}]);
    const more = this.#pick([{}, {}, {}, { token: this.#secrets.token }, { IMSI: this.#whom().imsi }, { SMS_port: 0 }]);
    const offers = this.#pick([{}, {}, { client_authenticity_support: 'hmac' }]);
    const headers = this.#pick([{}, {}, OFFERS_GBA, offer(impi), { 'x-3gpp-intended-identity': `tel:${msisdn}` }]);
    return this.#device.ask({ ...claim, ...more, ...offers }, { ...headers, 'x-msisdn': this.#named.digits });
  };

  #password = async () => {
    const OTP = await this.#secrets.password();
    return this.#pick([true, true, false])
      ? this.#device.otp(OTP)
      : this.#device.ask({ OTP, msisdn: this.#whom().msisdn });
  };

  #login = async () => {
    const challenged = this.#handed(({ kind }) => kind === 401);
    if (!challenged) return undefined;
    const challenge = challengeOf(challenged);
    const isGba = challenge.realm.startsWith('3GPP-bootstrapping@');
    const endpoint = `/oidc/authorize${this.#endpoint()?.search ?? ''}`;
    const due = isGba ? '/' : challenge.realm === this.#device.host ? '/bsf' : endpoint;
    const uri = this.#pick([due, due, due, this.#pick(['/', '/bsf', endpoint])]);
    const { imsi, impi } = this.#whom();
    const { btid, ksNaf, password } = this.#secrets;
    if (challenge.scheme === 'Basic') return this.#device.send(uri, { headers: basic(imsi, await password()) });
    if (challenge.algorithm.startsWith('AKA'))
      return this.#device.send(uri, digestAka(this.#sim, challenge, impi, uri));
    const login = isGba
      ? { username: btid, password: ksNaf.toString('base64') }
      : { username: imsi, password: await password() };
    return this.#device.send(uri, digest(challenge, { ...login, uri }));
  };

  #eap = () => {
    const challenge = this.#handed(({ kind }) => kind === 'eap');
    if (!challenge) return undefined;
    const { id, rand, autn } = readChallenge(challenge);
    const result = this.#sim.run(rand, autn);
    const packet =
      'auts' in result
        ? resynchronisation(id, result.auts)
        : challengeResponse(id, result.res, authKeyOf(this.#secrets.user.eapId, result));
    return relay(this.#device, packet, challenge.headers['set-cookie'] ? '/' : this.#endpoint());
  };

  #moves: Record<string, () => Promise<Answer | undefined> | undefined> = {
    start: this.#start,
    cookie: this.#password,
    eap: this.#eap,
    401: this.#login,
    hop: () => this.#device.hop({ 'x-msisdn': this.#secrets.bearer }),
    bsf: () => this.#device.send('/bsf', { headers: offer(this.#whom().impi) }),
    302: () => {
      const redirect = this.#handed(({ kind }) => kind === 302);
      return redirect && this.#device.follow(redirect, this.#pick([{}, {}, offer(this.#whom().impi)]));
    },
    page: async () => {
      const url = this.#endpoint();
      const fields = { msisdn: this.#whom().msisdn, otp: await this.#secrets.password(), consent: 'yes' };
      return url && this.#device.submit(url, fields);
    },
    callback: () => {
      const state = this.#endpoint()?.searchParams.get('state');
      const code = this.#handed(({ headers }) => headers.location?.includes('code='))?.location.searchParams.get(
        'code',
      );
      return state && this.#device.send(`/oidc/callback?state=${state}&code=${this.#pick(['', state, code])}`);
    },
    // A genuine client is no proof of its user, so this secret is everyone's.
    authenticity: () => {
      const challenge = this.#handed(({ kind }) => kind === 'authenticity');
      const [method] = challenge ? methodsOf(challenge) : [];
      return (
        method &&
        this.#device.prove({ [method.id]: this.#pick([hmacOf(method.params.nonce), hmacOf(method.params.nonce), 'x']) })
      );
    },
  };
}
