import type { Instant } from '../../platform/time/instant.ts';
import type { Method } from '../subscribers/subscriber.ts';

/** What a flow may be waiting for. Bytes are in hexadecimal. */

export interface SentPassword {
  readonly code: string;
  readonly expiresAt: Instant;
  readonly triesLeft: number;
}

export interface EapChallenge {
  readonly identity: string;
  readonly id: number;
  readonly rand: string;
  readonly autn: string;
  readonly xres: string;
  readonly kAut: string;
  readonly resynchronisations: number;
}

export interface AkaChallenge {
  readonly rand: string;
  readonly autn: string;
  readonly xres: string;
  readonly ck: string;
  readonly ik: string;
  readonly resynchronisations: number;
}

export interface AuthenticityChallenge {
  readonly id: number;
  readonly method: string;
  readonly params: Readonly<Record<string, string>>;
}

/** The steps of the hub's own authorisation endpoint, and the callback's. */
export type OidcStep =
  | { readonly awaits: 'authorisation' }
  | { readonly awaits: 'eap'; readonly challenge: EapChallenge }
  | { readonly awaits: 'digest-aka'; readonly challenge: AkaChallenge }
  | { readonly awaits: 'header-password'; readonly password: SentPassword; readonly nonce: string }
  | { readonly awaits: 'page-number' }
  | { readonly awaits: 'page-password'; readonly password: SentPassword }
  | { readonly awaits: 'consent'; readonly cookie: string }
  | { readonly awaits: 'code'; readonly code: string; readonly expiresAt: Instant }
  | { readonly awaits: 'error'; readonly status: number; readonly why: string }
  | {
      readonly awaits: 'outside-code';
      readonly nonce: string;
      readonly verifier: string;
      readonly redirectUri: string;
    };

/** By what the client holds to find its flow again. One kind of handle never opens another kind's flow. */
export interface Steps {
  bearer: { readonly awaits: 'request'; readonly proves: boolean };
  cookie:
    | { readonly awaits: 'authenticity'; readonly challenges: readonly AuthenticityChallenge[] }
    | { readonly awaits: 'password'; readonly password: SentPassword }
    | { readonly awaits: 'eap'; readonly challenge: EapChallenge };
  state: OidcStep;
  'gba-nonce': { readonly awaits: 'digest' };
  'bsf-nonce': { readonly awaits: 'digest-aka'; readonly impi: string; readonly challenge: AkaChallenge };
  /** Not a step, but kept like one: the key that the BSF agreed, until it expires. */
  btid: { readonly awaits: 'use'; readonly impi: string } & Pick<AkaChallenge, 'rand' | 'ck' | 'ik'>;
}

export const METHOD_OF_HANDLE: Partial<Record<keyof Steps, Method>> = {
  state: 'oidc',
  'gba-nonce': 'gba',
  'bsf-nonce': 'gba',
};
