import { SECOND } from '../../../platform/time/instant.ts';
import { newSecret } from '../../subscribers/tokens.ts';
import type { OwnProvider } from '../../tenants/connections.ts';
import { cookieOf, setCookie } from '../../wire/cookies.ts';
import { only, readQuery } from '../../wire/parameters.ts';
import { unproved, withHeaders, type Reply } from '../../wire/reply.ts';
import { advanceFlow, type Flow } from '../flow.ts';
import { isSameText } from '../password.ts';
import type { Visit } from '../visit.ts';
import { CALLBACK_PATH, redirect, urlOf } from './client.ts';
import { consentPage } from './pages.ts';

/** How the authorisation endpoint sends a client back, with a code or with an error. */

const CODE_MS = 60 * SECOND;

export type OidcFlow = Flow<'state'>;

/** A tenant that comes here only for EAP-AKA has no other method. */
export function ownProviderOf({ server }: Visit): OwnProvider {
  const { oidc } = server.tenant.settings;
  return oidc?.provider === 'own'
    ? oidc
    : { provider: 'own', methods: [], akaVersion: 2, smsScheme: 'digest', consent: false };
}

/** The callback then answers with this status. */
export async function deny(
  visit: Visit,
  flow: OidcFlow,
  { status, why }: Pick<Reply, 'status' | 'why'>,
): Promise<Reply> {
  await advanceFlow(visit, flow, { awaits: 'error', status, why });
  return redirect(urlOf(visit, CALLBACK_PATH), { error: 'access_denied', state: flow.handle }, why);
}

async function grant(visit: Visit, flow: OidcFlow, why: string): Promise<Reply> {
  const code = newSecret();
  await advanceFlow(visit, flow, { awaits: 'code', code, expiresAt: visit.now + CODE_MS });
  return redirect(
    urlOf(visit, CALLBACK_PATH),
    { code, state: flow.handle },
    `${why} The client was sent back with a code.`,
  );
}

function askConsent({ attempt: { request } }: OidcFlow): Reply {
  const { name, vendor, model, type } = request.device;
  return consentPage(request.languages, [name, vendor, model, type].filter(Boolean).join(' '));
}

/** @param method the one that has just proved the flow's subscriber */
export async function authenticated(visit: Visit, flow: OidcFlow, method: string): Promise<Reply> {
  if (!ownProviderOf(visit).consent) return grant(visit, flow, `The user was proved by ${method}.`);
  // Whoever began the flow knows its state too. The cookie keeps the rest for the client that gave the proof.
  const cookie = newSecret();
  await advanceFlow(visit, flow, { awaits: 'consent', cookie });
  return withHeaders(askConsent(flow), setCookie('consent', cookie));
}

export async function takeConsent(visit: Visit, flow: OidcFlow, cookie: string): Promise<Reply> {
  const { headers, body } = visit.http;
  if (!isSameText(cookieOf(headers.cookie, 'consent') ?? '', cookie))
    throw unproved('Only the client that proved the user may consent, and this one lacks its cookie.');
  const answer = only(readQuery(body.toString()), 'consent');
  if (answer === undefined) return askConsent(flow);
  return answer === 'yes'
    ? grant(visit, flow, 'The user consented.')
    : deny(visit, flow, { status: 403, why: 'The user did not consent.' });
}
