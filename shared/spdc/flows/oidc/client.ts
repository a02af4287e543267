import { retryOnConflict } from '../../../platform/store/retry.ts';
import type { Row } from '../../../platform/store/store.ts';
import { subscriberId } from '../../subscribers/change.ts';
import type { Subscriber } from '../../subscribers/subscriber.ts';
import { hashOf, newSecret } from '../../subscribers/tokens.ts';
import type { OutsideProvider } from '../../tenants/connections.ts';
import { only, readQuery } from '../../wire/parameters.ts';
import { forbidden, Refusal, unproved, type Reply } from '../../wire/reply.ts';
import { admit } from '../admit.ts';
import { findById, findByNumber, findByUri } from '../find-subscriber.ts';
import { endFlow, openFlow, resumeFlow, subscriberOf, type Attempt } from '../flow.ts';
import { isSameText } from '../password.ts';
import { commit, type Visit } from '../visit.ts';
import { claimOf, discover } from './outside.ts';

/** The configuration server's side of OpenID Connect (section 2.8.2). The first request waits behind `state`. */

export const AUTHORISATION_PATH = '/oidc/authorize';
export const CALLBACK_PATH = '/oidc/callback';

export const urlOf = ({ http }: Visit, path: string): string => `https://${http.authority}${path}`;

export function redirect(url: string, parameters: Record<string, string>, why: string): Reply {
  const location = new URL(url);
  for (const [name, value] of Object.entries(parameters)) location.searchParams.set(name, value);
  return { status: 302, outcome: 'redirect', why, headers: { location: location.href } };
}

/** @param outside absent for the hub's own authorisation endpoint */
export async function redirectToProvider(visit: Visit, attempt: Attempt, outside?: OutsideProvider): Promise<Reply> {
  visit.noted.method = 'oidc';
  const redirectUri = urlOf(visit, CALLBACK_PATH);
  const asked = { response_type: 'code', redirect_uri: redirectUri };
  if (!outside) {
    const state = await openFlow(visit, 'state', attempt, { awaits: 'authorisation' });
    const parameters = { ...asked, client_id: 'spdc', scope: 'openid', state };
    return redirect(
      urlOf(visit, AUTHORISATION_PATH),
      parameters,
      "The client was sent to the hub's authorisation endpoint.",
    );
  }
  const { metadata } = await discover(outside);
  const [nonce, verifier] = [newSecret(), newSecret() + newSecret()];
  const state = await openFlow(visit, 'state', attempt, { awaits: 'outside-code', nonce, verifier, redirectUri });
  const challenge = { code_challenge: hashOf(verifier), code_challenge_method: 'S256' };
  const parameters = { ...asked, client_id: outside.clientId, scope: outside.scope, state, nonce, ...challenge };
  return redirect(metadata.authorization_endpoint, parameters, 'The client was sent to the identity provider.');
}

async function findNamed(visit: Visit, { claimIs, claim }: OutsideProvider, value: string): Promise<Row<Subscriber>> {
  const isId = subscriberId.safeParse(value).success;
  const row = await (claimIs === 'id'
    ? isId && findById(visit, value)
    : (claimIs === 'msisdn' ? findByNumber : findByUri)(visit, value));
  if (!row) throw forbidden(`No subscriber has the ${claim} that the identity provider gave.`);
  return row;
}

/** The authentication response. Whatever it holds, it is the flow's last step. */
export async function finishOidc(visit: Visit): Promise<Reply> {
  const parameters = readQuery(visit.http.query);
  const [code = '', error] = [only(parameters, 'code'), only(parameters, 'error')];
  const flow = await resumeFlow(visit, 'state', only(parameters, 'state'));
  if (!flow) throw unproved("The callback's state belongs to no live flow.");
  const { step, attempt } = flow;
  endFlow(visit, flow);
  if (step.awaits === 'error') throw new Refusal(step.status, step.why);
  if (step.awaits === 'code' && step.expiresAt > visit.now && isSameText(code, step.code))
    return admit(visit, attempt, await subscriberOf(visit, attempt), { method: 'oidc' });
  const provider = visit.server.tenant.settings.oidc;
  if (step.awaits !== 'outside-code' || provider?.provider !== 'outside')
    throw unproved("The callback's code is wrong, or has expired.");
  if (error === 'access_denied') throw forbidden('The identity provider or the user denied access.');
  if (error !== undefined || code === '') throw unproved('The identity provider sent back no code.');

  // A code is redeemed once, so the flow ends first, and only what follows is tried again.
  await commit(visit);
  const value = await claimOf(provider, code, step);
  return retryOnConflict(async () =>
    admit(visit, attempt, await findNamed(visit, provider, value), { method: 'oidc' }),
  );
}
