import { isAkaIdentity } from '../../sim/eap-relay.ts';
import { hasVectors } from '../../sim/vectors.ts';
import { falseClaim } from '../../subscribers/claims.ts';
import { isPrimary } from '../../subscribers/devices.ts';
import { imsiOf } from '../../subscribers/subscriber.ts';
import { offeredImpi, readEapId } from '../../wire/config-request.ts';
import { only, readQuery, type Parameters } from '../../wire/parameters.ts';
import { forbidden, Refusal, unproved, type Reply } from '../../wire/reply.ts';
import { demandClaimed } from '../find-subscriber.ts';
import { about, advanceFlow, resumeFlow, subscriberOf } from '../flow.ts';
import { portFor } from '../password.ts';
import type { Visit } from '../visit.ts';
import { beginDigestAka, beginEap, checkDigestAka, checkEap } from './by-sim.ts';
import { checkHeader, sendToPort, takeNumber, takePassword } from './by-sms.ts';
import { numberPage } from './pages.ts';
import { deny, ownProviderOf, takeConsent, type OidcFlow } from './verdict.ts';

/**
 * The hub's own authorisation endpoint (section 2.8.3). Its one client is the configuration server beside it, so `state`
 * is all that it reads of the authentication request, and it sends a client back to nowhere but this host.
 */
export async function authorise(visit: Visit): Promise<Reply> {
  const parameters = readQuery(visit.http.query);
  const flow = await resumeFlow(visit, 'state', only(parameters, 'state'));
  if (!flow) throw unproved("The request's state belongs to no live flow.");
  const { step } = flow;
  if (step.awaits === 'code' || step.awaits === 'error' || step.awaits === 'outside-code')
    throw unproved('The flow waits for its callback, and has nothing left to do here.');
  if (step.awaits === 'consent') return takeConsent(visit, flow, step.cookie);
  try {
    switch (step.awaits) {
      case 'authorisation':
        return await begin(visit, flow, parameters);
      case 'eap':
        return await checkEap(visit, flow, step.challenge);
      case 'digest-aka':
        return await checkDigestAka(visit, flow, step.challenge);
      case 'header-password':
        return await checkHeader(visit, flow, step);
      case 'page-number':
        return await takeNumber(visit, flow);
      case 'page-password':
        return await takePassword(visit, flow, step.password);
    }
  } catch (error) {
    // A failure goes back by a redirect too. A malformed request or a busy server leaves the step as it was.
    if (error instanceof Refusal && [403, 409, 511].includes(error.reply.status)) return deny(visit, flow, error.reply);
    throw error;
  }
}

/** Chooses the method. A client may offer its SIM here, if it did not in its first request. */
async function begin(visit: Visit, waiting: OidcFlow, parameters: Parameters): Promise<Reply> {
  const { tenant } = visit.server;
  const { request, subscriber: named } = waiting.attempt;
  const offer = isPrimary(request.device)
    ? {
        eapId: request.claims.eapId ?? readEapId(parameters),
        impi: offeredImpi(visit.http.headers.authorization) ?? request.claims.impi,
      }
    : {};
  const subscriber = (await (named ? subscriberOf(visit, waiting.attempt) : demandClaimed(visit, offer)))?.data;
  const claim = subscriber && falseClaim(offer, subscriber);
  if (claim) throw unproved(`The request's ${claim} is not that of the first request's subscriber.`);
  const flow = subscriber ? { ...waiting, attempt: about(waiting.attempt, subscriber) } : waiting;

  const sim = subscriber && hasVectors(tenant, subscriber) ? subscriber : undefined;
  if (sim && tenant.settings.eapAka !== 'off' && isAkaIdentity(offer.eapId))
    return beginEap(visit, flow, sim, offer.eapId);
  const port = portFor(tenant, flow.attempt);
  for (const method of ownProviderOf(visit).methods) {
    if (method === 'digest-aka' && sim && offer.impi) return beginDigestAka(visit, flow, sim);
    if (method === 'sms' && subscriber && imsiOf(subscriber) && port) return sendToPort(visit, flow, subscriber, port);
    if (method === 'page') {
      await advanceFlow(visit, flow, { awaits: 'page-number' });
      return numberPage(request.languages);
    }
  }
  throw forbidden("The client can use none of the authorisation endpoint's methods.");
}
