import {
  authorised,
  authorisedBySim,
  challengeIn,
  checkServerProof,
  introduced,
  isAka,
  isGba,
  type AuthorisedRequest,
  type Challenge,
} from './authorization.ts';
import { AUTHENTICITY_TYPE, proofOfAuthenticity } from './authenticity.ts';
import { digitsOf, eapIdOf, homeDomainOf, impiOf, offers, type Device } from './device.ts';
import { isPolicy } from './document.ts';
import { EAP_TYPE, eapReply } from './eap.ts';
import { authorisedByGba, bootstrap, type Association } from './gba.ts';
import { HandsetError } from './handset-error.ts';
import { headerOf, post, type Answer, type Exchange, type Network, type Request } from './network.ts';
import type { Sim } from './sim.ts';
import { readWebForm } from './web-form.ts';

export interface PasswordWanted {
  /** Whether the user reads it in an ordinary SMS. Otherwise it comes to the client's port. */
  readonly isVisible: boolean;
  /** Whether the server has refused the one before, and sent no other. */
  readonly isRetry: boolean;
}

/** Gives the one-time password, or undefined to give up. */
export type PasswordSource = (wanted: PasswordWanted) => Promise<string | undefined>;

/** The parts of a handset that a conversation uses. */
export interface Parts {
  readonly device: Device;
  readonly network: Network;
  readonly sim?: Sim;
  readonly bsfUrl: URL;
  readonly gba: { association?: Association };
  readonly password?: PasswordSource;
}

const MAX_EXCHANGES = 20;
/** The association in hand, and then a new one. */
const MAX_GBA_TRIES = 2;
const REDIRECTS = [302, 303];

const withoutQuery = (url: URL): URL => new URL(url.pathname, url);

function redirectOf({ request, answer }: Exchange): Request {
  const url = URL.parse(headerOf(answer, 'location') ?? '', request.url.href);
  if (url?.protocol !== 'https:') throw new HandsetError('The server redirects to an address that is not https.');
  return { method: 'GET', url };
}

/** One configuration request, and every challenge and redirect that follows from it. */
export class Conversation {
  readonly #parts: Parts;
  readonly #first: Request;
  #gbaTries = 0;
  #password?: { readonly isVisible: boolean };

  constructor(parts: Parts, url: URL) {
    this.#parts = parts;
    this.#first = { method: 'GET', url };
  }

  get hasSentPassword(): boolean {
    return this.#password !== undefined;
  }

  /** Gives the first answer that asks for nothing more: a document or a refusal. */
  async finish(): Promise<Answer> {
    let request: AuthorisedRequest = this.#first;
    for (let count = 0; count < MAX_EXCHANGES; count++) {
      const answer = await this.#parts.network.send(this.#introduced(request));
      checkServerProof(request, answer);
      const next = await this.#next({ request, answer });
      if (!next) return answer;
      request = next;
    }
    throw new HandsetError(`The server has sent no document in ${MAX_EXCHANGES} exchanges.`);
  }

  #introduced(request: Request): Request {
    const { device } = this.#parts;
    if (!offers(device, 'digest') || request.headers?.authorization) return request;
    const domain = homeDomainOf(device);
    return introduced(request, { username: impiOf(device), realm: domain, uri: domain });
  }

  async #next(exchange: Exchange): Promise<AuthorisedRequest | undefined> {
    const { request, answer } = exchange;
    if (answer.status === 200) return this.#afterOk(exchange);
    if (REDIRECTS.includes(answer.status)) return redirectOf(exchange);
    if (answer.status === 401) return this.#afterChallenge(exchange);
    // Only a primary device's user may type the password again (2.6.3 and 2.9.2).
    const mayRetype = this.#password?.isVisible && !this.#parts.device.type && request.url.searchParams.has('OTP');
    return answer.status === 511 && mayRetype ? this.#passwordRequest({ isVisible: true, isRetry: true }) : undefined;
  }

  /** A 200 means one of six things, which its type tells apart. */
  async #afterOk(exchange: Exchange): Promise<Request | undefined> {
    const { request, answer } = exchange;
    const { device } = this.#parts;
    switch (answer.type) {
      case EAP_TYPE:
        return post(request.url, EAP_TYPE, eapReply(answer.text, eapIdOf(device), this.#sim()));
      case AUTHENTICITY_TYPE:
        return proofOfAuthenticity(withoutQuery(request.url), answer.text, device.authenticityKey);
      case 'text/html':
        if (answer.text !== '') return this.#submitForm(exchange);
    }
    const hasPolicy = answer.text !== '' && isPolicy(answer.text);
    if (answer.text !== '' && !hasPolicy) return undefined;
    if (!headerOf(answer, 'set-cookie')) throw new HandsetError('The server sent neither a document nor a cookie.');
    const isVisible = hasPolicy || device.smsPort === 0 || device.type !== undefined;
    return this.#passwordRequest({ isVisible, isRetry: false });
  }

  async #passwordRequest(wanted: PasswordWanted): Promise<Request | undefined> {
    const OTP = await this.#askPassword(wanted);
    if (OTP === undefined) return undefined;
    return { method: 'GET', url: new URL(`?${new URLSearchParams({ OTP }).toString()}`, this.#first.url) };
  }

  /** Undefined only for a retry, whose refusal then stands. */
  async #askPassword(wanted: PasswordWanted): Promise<string | undefined> {
    const password = await this.#parts.password?.(wanted);
    if (password === undefined && !wanted.isRetry) {
      throw new HandsetError('The server asks for the password that it sends by SMS, and the handset has none.');
    }
    this.#password = wanted;
    return password;
  }

  async #afterChallenge({ request, answer }: Exchange): Promise<AuthorisedRequest | undefined> {
    const { device } = this.#parts;
    const challenge = challengeIn(answer);
    if (!challenge) return undefined;
    if (isGba(challenge)) return this.#answerGba(challenge, answer);
    if (isAka(challenge)) return authorisedBySim(request, challenge, impiOf(device), this.#sim()).request;
    // Section 2.8.3.3. The password came to the port, so there is no slip to correct.
    if (this.hasSentPassword) return undefined;
    const password = Buffer.from((await this.#askPassword({ isVisible: false, isRetry: false })) ?? '');
    return authorised(request, challenge, { username: device.imsi ?? digitsOf(device.msisdn ?? ''), password });
  }

  async #answerGba(challenge: Challenge, { cipher }: Answer): Promise<AuthorisedRequest | undefined> {
    const { network, bsfUrl, device, gba } = this.#parts;
    if (++this.#gbaTries > MAX_GBA_TRIES) return undefined;
    if (!gba.association || this.#gbaTries > 1) gba.association = await bootstrap(network, bsfUrl, device, this.#sim());
    return authorisedByGba(this.#first, challenge, gba.association, cipher);
  }

  /** Plays the user on the authorisation endpoint's page (section 2.8.3.4). */
  async #submitForm({ request, answer }: Exchange): Promise<Request> {
    const { action, hidden, question } = readWebForm(answer.text);
    const url = URL.parse(action, request.url.href);
    if (!question || url?.protocol !== 'https:') {
      throw new HandsetError(`The page at ${withoutQuery(request.url).href} has no form that the handset can fill in.`);
    }
    const wasAsked = new URLSearchParams(request.body?.toString()).has(question);
    const value = await this.#fillIn(question, wasAsked);
    if (value === undefined) {
      throw new HandsetError(`The sign-in page ${wasAsked ? 'did not accept the' : 'asks for an'} ${question}.`);
    }
    const fields = new URLSearchParams([...hidden, [question, value]]);
    return post(url, 'application/x-www-form-urlencoded', fields.toString());
  }

  async #fillIn(question: 'msisdn' | 'otp' | 'consent', wasAsked: boolean): Promise<string | undefined> {
    const { msisdn } = this.#parts.device;
    if (question === 'otp') return this.#askPassword({ isVisible: true, isRetry: wasAsked });
    if (wasAsked) return undefined;
    return question === 'consent' ? 'yes' : msisdn && `+${digitsOf(msisdn)}`;
  }

  #sim(): Sim {
    const { sim } = this.#parts;
    if (!sim) throw new HandsetError("The server challenges the SIM, and the handset was not given the SIM's keys.");
    return sim;
  }
}
