import { readAuthorization } from '../../../shared/spdc/wire/digest.ts';
import { SUBTYPE } from '../../../shared/spdc/aka/eap-packet.ts';
import { AUTHENTICITY_TYPE } from './authenticity.ts';
import { challengeIn, isGba } from './authorization.ts';
import type { Document } from './document.ts';
import { EAP_TYPE, packetIn } from './eap.ts';
import { headerOf, type Answer, type Exchange, type Request } from './network.ts';

const SHOWN = ['vers', 'error'];
const MASKED = ['token', 'otp', 'code'];
const SUBTYPE_OFFSET = 5;

/** The few parameters that steer a flow. A secret shows only that it was sent. */
function briefQuery({ searchParams }: URL): string {
  const shown = [...searchParams].flatMap(([name, value]) => {
    if (SHOWN.includes(name)) return `${name}=${encodeURIComponent(value)}`;
    return value && MASKED.includes(name.toLowerCase()) ? `${name}=***` : [];
  });
  return shown.length > 0 ? `?${shown.join('&')}` : '';
}

function sentWith({ headers = {}, body }: Request): string | undefined {
  const credentials = readAuthorization(headers.authorization);
  if (headers['content-type'] === EAP_TYPE) {
    const isResponse = packetIn(String(body))[SUBTYPE_OFFSET] === SUBTYPE.challenge;
    return isResponse ? "the SIM's response" : "the SIM's sequence number";
  }
  if (body) return headers['content-type']?.startsWith('multipart/') ? 'proof of authenticity' : 'the form';
  if (credentials?.scheme !== 'digest') return credentials && 'a Basic password';
  if (credentials.auts) return "the SIM's sequence number";
  return credentials.response ? 'a digest' : "the SIM's identity";
}

function contentOf(answer: Answer): string | undefined {
  const challenge = challengeIn(answer);
  if (challenge?.scheme === 'basic') return 'Basic challenge';
  if (challenge) return isGba(challenge) ? 'GBA challenge' : `Digest challenge, ${challenge.algorithm ?? 'MD5'}`;
  if (answer.type === EAP_TYPE) return 'EAP-AKA challenge';
  if (answer.type === AUTHENTICITY_TYPE) return 'authenticity challenge';
  if (answer.status !== 200 || answer.text === '') return headerOf(answer, 'set-cookie') && 'cookie';
  if (answer.type === 'text/html') return 'web page';
  if (answer.type === 'application/vnd.3gpp.bsf+xml') return 'B-TID';
  return answer.text.includes('type="POLICY"') ? 'policy: a visible SMS' : 'document';
}

/** One line for people, with no secret in it. */
export function describeExchange({ request, answer }: Exchange): string {
  const { method, url } = request;
  const sent = sentWith(request);
  const asked = `${method} ${url.origin}${url.pathname}${briefQuery(url)}${sent ? ` with ${sent}` : ''}`;
  return `${asked} -> ${[answer.status, contentOf(answer)].filter(Boolean).join(' ')}`;
}

export function describeDocument({ kind, version, validity, apps }: Document): string {
  const valid = `version ${version}, valid for ${validity} seconds`;
  return {
    full: `settings for ${apps.join(', ') || 'no application'}, ${valid}`,
    unchanged: `unchanged, ${valid}`,
    reset: 'reset (0): ask again at the next start',
    disabled: 'disabled (-1): ask no more',
    dormant: 'dormant (-2): ask again when the user acts',
  }[kind];
}
