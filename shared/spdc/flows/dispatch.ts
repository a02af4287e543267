import { SECOND } from '../../platform/time/instant.ts';
import { RELAY_MEMBER } from '../sim/eap-relay.ts';
import { readConfigRequest } from '../wire/config-request.ts';
import { cookieOf } from '../wire/cookies.ts';
import { readAuthorization } from '../wire/digest.ts';
import { only, readJsonObject, readMembers, readQuery, type Parameters } from '../wire/parameters.ts';
import { busy, Refusal, unproved, type Reply } from '../wire/reply.ts';
import { demandStrictness, demandVersion } from '../wire/strictness.ts';
import { identifyBearer } from './bearer.ts';
import { bootstrap } from './bsf.ts';
import { configure, resumeVerified } from './configure.ts';
import { continueEap } from './eap-flow.ts';
import { resumeFlow } from './flow.ts';
import { checkGba, GBA_REALM } from './gba-flow.ts';
import { authorise } from './oidc/authorisation.ts';
import { AUTHORISATION_PATH, CALLBACK_PATH, finishOidc } from './oidc/client.ts';
import { checkPassword } from './sms-flow.ts';
import type { Visit } from './visit.ts';

type Handler = (visit: Visit) => Promise<Reply>;

const PATHS = new Map<string, { GET: Handler; POST?: Handler }>([
  ['/', { GET: (visit) => answerParameters(visit, readQuery(visit.http.query)), POST: answerPost }],
  ['/bsf', { GET: bootstrap }],
  [AUTHORISATION_PATH, { GET: authorise, POST: authorise }],
  [CALLBACK_PATH, { GET: finishOidc }],
]);
const PLAIN_PATHS: typeof PATHS = new Map([['/', { GET: identifyBearer }]]);
// A phone's modem derives the BSF's name from its IMSI, asks for no path, and most often uses no TLS (TS 23.003, 16.2).
const BSF_PATHS: typeof PATHS = new Map([['/', { GET: bootstrap }]]);

/** Tells which step of which flow a request is. */
export function dispatch(visit: Visit): Promise<Reply> {
  const { method, host, path, tls } = visit.http;
  const handlers = (host.startsWith('bsf.') ? BSF_PATHS : tls ? PATHS : PLAIN_PATHS).get(path);
  if (!handlers) throw new Refusal(404, 'There is nothing at that path.');
  const handler = method === 'GET' || method === 'POST' ? handlers[method] : undefined;
  if (!handler)
    throw new Refusal(405, 'The path does not take that method.', {
      headers: { allow: Object.keys(handlers).join(', ') },
    });
  const { busySeconds } = visit.server.tenant.settings;
  if (busySeconds !== null) throw busy('The operator has set busySeconds.', busySeconds * SECOND);
  return handler(visit);
}

/** The step that answers a GBA challenge, if the request is one. Another nonce is no failure: it gets a new challenge. */
async function gbaStep(visit: Visit): Promise<Reply | undefined> {
  const credentials = readAuthorization(visit.http.headers.authorization);
  if (credentials?.scheme !== 'digest' || !credentials.realm.startsWith(GBA_REALM)) return undefined;
  const flow = await resumeFlow(visit, 'gba-nonce', credentials.nonce);
  return flow && checkGba(visit, flow, credentials);
}

/** The step that brings an SMS password. Whatever else it repeats is ignored. */
async function passwordStep(visit: Visit, parameters: Parameters, otp: string): Promise<Reply | undefined> {
  const flow = await resumeFlow(visit, 'cookie', cookieOf(visit.http.headers.cookie, 'flow'));
  if (flow?.step.awaits === 'password') return checkPassword(visit, flow, flow.step.password, otp);
  // A device with its own identity has an OTP in its first request.
  if (['token', 'msisdn', 'sip_uri'].some((name) => parameters.get(name)?.length)) return undefined;
  throw unproved('The OTP belongs to no live flow.');
}

async function answerParameters(visit: Visit, parameters: Parameters): Promise<Reply> {
  const { server, http, noted } = visit;
  const otp = only(parameters, 'otp');
  const step =
    (http.headers.authorization && (await gbaStep(visit))) || (otp && (await passwordStep(visit, parameters, otp)));
  if (step) return step;

  const { versions, strict } = server.tenant.settings;
  // Another version's parameters may be of any shape, so this comes before they are read.
  demandVersion(only(parameters, 'provisioning_version'), versions);
  const request = (noted.request = readConfigRequest(parameters, http.headers));
  if (strict) demandStrictness(parameters, request);
  return configure(visit, request);
}

async function answerPost(visit: Visit): Promise<Reply> {
  const { headers, body } = visit.http;
  if (/^\s*multipart\//i.test(headers['content-type'] ?? '')) return (await gbaStep(visit)) ?? resumeVerified(visit);
  const members = readJsonObject(body);
  return RELAY_MEMBER in members ? continueEap(visit) : answerParameters(visit, readMembers(members));
}
