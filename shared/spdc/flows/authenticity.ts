import { createHmac } from 'node:crypto';
import * as z from 'zod';
import { HOUR } from '../../platform/time/instant.ts';
import { escapeAttribute, escapeXml, XML_DECLARATION } from '../../platform/xml/write-xml.ts';
import { xmlText } from '../documents/placeholders.ts';
import { ask, unavailable } from '../plug-in.ts';
import type { Device } from '../subscribers/subscriber.ts';
import { newSecret } from '../subscribers/tokens.ts';
import type { AuthenticityMethod } from '../tenants/connections.ts';
import type { ConfigRequest } from '../wire/config-request.ts';
import { setCookie } from '../wire/cookies.ts';
import { forbidden, malformed, type Reply } from '../wire/reply.ts';
import { openFlow, type Attempt } from './flow.ts';
import { isSameText } from './password.ts';
import type { AuthenticityChallenge } from './steps.ts';
import type { Visit } from './visit.ts';

/** Section 2.11. What a method is, the specification leaves to each platform. */

const VERIFIER = 'The verifier of authenticity';
const paramsSchema = z.object({ params: z.record(xmlText(100), xmlText(4000)) });
const verdictSchema = z.object({ authentic: z.boolean() });

/** The methods to challenge with: those that the client offers, unless its device has passed lately. */
export function methodsDue({ server, now }: Visit, request: ConfigRequest, device?: Device): AuthenticityMethod[] {
  const { authenticity } = server.tenant.settings;
  if (!authenticity || now < (device?.verifiedAt ?? -Infinity) + authenticity.everyHours * HOUR) return [];
  const offered = authenticity.methods.filter(({ name }) => request.authenticity.includes(name));
  if (offered.length === 0 && authenticity.required)
    throw forbidden('The client offers none of the methods by which the tenant verifies authenticity.');
  return offered;
}

async function paramsOf(method: AuthenticityMethod, { device }: ConfigRequest): Promise<Record<string, string>> {
  const nonce = newSecret();
  if (method.kind === 'hmac') return { nonce };
  const answer = await ask(
    VERIFIER,
    method.verifier,
    { step: 'challenge', method: method.name, nonce, device },
    paramsSchema,
  );
  if (!answer) throw unavailable(VERIFIER, 'It does not know the method.');
  return answer.params;
}

function methodElement({ id, method, params }: AuthenticityChallenge): string {
  const lines = Object.entries(params).map(
    ([name, value]) => `    <param name="${escapeAttribute(name)}">${escapeXml(value)}</param>\n`,
  );
  return `  <method name="${escapeAttribute(method)}" id="${id}">\n${lines.join('')}  </method>\n`;
}

export async function challengeClient(
  visit: Visit,
  attempt: Attempt,
  methods: readonly AuthenticityMethod[],
): Promise<Reply> {
  const challenges = await Promise.all(
    methods.map(async (method, index) => ({
      id: index + 1,
      method: method.name,
      params: await paramsOf(method, attempt.request),
    })),
  );
  const handle = await openFlow(visit, 'cookie', attempt, { awaits: 'authenticity', challenges });
  const root = 'client-authenticity-request';
  return {
    status: 200,
    outcome: 'challenge',
    why: `The client was asked to prove its authenticity by ${methods.map(({ name }) => name).join(' and ')}.`,
    headers: { 'content-type': 'application/vnd.gsma.cfg-clientauth+xml', ...setCookie('flow', handle) },
    body: `${XML_DECLARATION}<${root} xmlns="urn:gsma:params:xml:ns:cfg:clientauth:req">\n${challenges.map(methodElement).join('')}</${root}>\n`,
  };
}

export async function readResults({ http }: Visit): Promise<FormData> {
  const headers = { 'content-type': http.headers['content-type'] ?? '' };
  return new Response(new Uint8Array(http.body), { headers }).formData().catch(() => {
    throw malformed('The body is not multipart/form-data under the boundary that its Content-Type names.');
  });
}

async function isAuthentic(
  method: AuthenticityMethod,
  { params }: AuthenticityChallenge,
  result: string,
  { device }: ConfigRequest,
): Promise<boolean> {
  if (method.kind === 'hmac')
    return isSameText(
      result.toLowerCase(),
      createHmac('sha256', method.key)
        .update(params.nonce ?? '')
        .digest('hex'),
    );
  const question = { step: 'verify', method: method.name, params, result, device };
  return (await ask(VERIFIER, method.verifier, question, verdictSchema))?.authentic ?? false;
}

/** The first method whose proof is missing or wrong. */
export async function failedMethod(
  { server }: Visit,
  request: ConfigRequest,
  challenges: readonly AuthenticityChallenge[],
  results: FormData,
): Promise<string | undefined> {
  for (const challenge of challenges) {
    const method = server.tenant.settings.authenticity?.methods.find(({ name }) => name === challenge.method);
    // One that the operator has withdrawn since is no fault of the client's.
    if (!method) continue;
    const part = results.get(`client_authenticity_result_${challenge.id}`) ?? '';
    const result = (typeof part === 'string' ? part : await part.text()).trim();
    if (result === '' || !(await isAuthentic(method, challenge, result, request))) return challenge.method;
  }
  return undefined;
}
