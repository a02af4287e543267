import { isImsi } from '../subscribers/identities.ts';
import { isGateway } from '../tenants/tenant.ts';
import { setCookie } from '../wire/cookies.ts';
import { unproved, type Reply } from '../wire/reply.ts';
import { findById, findByNumber } from './find-subscriber.ts';
import { about, openFlow } from './flow.ts';
import type { Visit } from './visit.ts';

/**
 * The hop in plain HTTP (section 2.5), on which a packet gateway can say whose bearer this is. Its header counts only
 * here, and only from the gateway's own addresses. This hop gives a cookie at most, whatever it is asked.
 */
export async function identifyBearer(visit: Visit): Promise<Reply> {
  const { server, http, noted } = visit;
  const { settings } = server.tenant;
  noted.method = 'cellular';
  if (!settings.cellular) throw unproved('The tenant takes no identity from a bearer.');
  const { header, holds, enhanced } = settings.cellular;
  if (!isGateway(server.tenant, http.address))
    throw unproved("The request did not come from one of the tenant's gateways.");
  const value = http.headers[header];
  if (typeof value !== 'string') throw unproved(`The gateway added no ${header} header.`);
  visit.guard.keepPace(visit);
  // A header that the client sent too arrives joined with the gateway's, and so names nobody.
  const row = await (holds === 'msisdn'
    ? findByNumber(visit, value)
    : isImsi(value)
      ? findById(visit, value)
      : undefined);
  if (!row) throw unproved(`No subscriber has what the ${header} header names.`);

  noted.subscriber = row.data.id;
  const handle = await openFlow(visit, 'bearer', about({}, row.data), { awaits: 'request', proves: !enhanced });
  const why = `The gateway named the subscriber${enhanced ? ', which must prove itself all the same' : ''}.`;
  return { status: enhanced ? 511 : 200, outcome: 'cookie', why, headers: setCookie('bearer', handle) };
}
