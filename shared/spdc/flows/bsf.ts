import { isoUtc, MINUTE } from '../../platform/time/instant.ts';
import { writeXml, XML_DECLARATION } from '../../platform/xml/write-xml.ts';
import { akaChallenge, akaReply, judgeDigestAka, nonceOf, passwordOf } from '../sim/digest-aka.ts';
import { bytesOf } from '../sim/vectors.ts';
import { authenticationInfo, readAuthorization } from '../wire/digest.ts';
import { forbidden, malformed, Refusal, type Reply } from '../wire/reply.ts';
import { findByPrivateId } from './find-subscriber.ts';
import { about, endFlow, openFlow, resumeFlow, subscriberOf, type Trail } from './flow.ts';
import type { AkaChallenge } from './steps.ts';
import type { Visit } from './visit.ts';

// TS 24.109 bootstraps by RFC 3310.
const VERSION = 1;

async function challengeSim(visit: Visit, trail: Trail, impi: string, challenge: AkaChallenge): Promise<Reply> {
  await openFlow(visit, 'bsf-nonce', trail, { awaits: 'digest-aka', impi, challenge }, { handle: nonceOf(challenge) });
  return akaReply(VERSION, visit.http.host, challenge);
}

/** The hub as the bootstrapping server of GBA, for an operator that has none (TS 24.109, section 4). */
export async function bootstrap(visit: Visit): Promise<Reply> {
  const { server, http, noted } = visit;
  const { gba } = server.tenant.settings;
  if (!gba || gba.bsf) throw new Refusal(404, "The hub is not this tenant's BSF.");
  const credentials = readAuthorization(http.headers.authorization);
  if (credentials?.scheme !== 'digest') throw malformed('Name the private identity in a Digest Authorization header.');
  const flow = await resumeFlow(visit, 'bsf-nonce', credentials.nonce);
  if (!flow) {
    visit.guard.keepPace(visit);
    const row = await findByPrivateId(visit, credentials.username);
    Object.assign(noted, { method: 'gba', subscriber: row?.data.id });
    if (!row || row.data.state === 'barred')
      throw forbidden('No subscriber that may bootstrap has that private identity.');
    return challengeSim(visit, about({}, row.data), credentials.username, await akaChallenge(visit, row.data));
  }

  endFlow(visit, flow);
  const { impi, challenge } = flow.step;
  const { data: subscriber } = await subscriberOf(visit, flow.attempt);
  const next = await judgeDigestAka(visit, subscriber, VERSION, challenge, credentials);
  if (next) return challengeSim(visit, flow.attempt, impi, next);

  const { rand, ck, ik } = challenge;
  const [btid, lifeMs] = [`${bytesOf(rand).toString('base64')}@${http.host}`, gba.keyMinutes * MINUTE];
  await openFlow(visit, 'btid', flow.attempt, { awaits: 'use', impi, rand, ck, ik }, { handle: btid, lifeMs });
  const info = { '@xmlns': 'uri:3gpp-gba', btid, lifetime: isoUtc(visit.now + lifeMs) };
  const body = Buffer.from(XML_DECLARATION + writeXml('BootstrappingInfo', info));
  const headers = {
    'content-type': 'application/vnd.3gpp.bsf+xml',
    'authentication-info': authenticationInfo(credentials, passwordOf(VERSION, challenge), body),
  };
  return { status: 200, outcome: 'key', why: 'The SIM bootstrapped a key.', headers, body };
}
