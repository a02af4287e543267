import type middy from '@middy/core';
import { identify, type Caller } from '../credentials.ts';
import type { Log } from '../log.ts';
import type { Platform } from '../platform.ts';
import { BusyError } from '../store/retry.ts';
import { Problem } from './problem.ts';
import { bodyOf, type Admission, type HttpAnswer, type HttpEvent } from './route.ts';

/** A middleware that adds `Added` to the event. */
export type Middleware<Added = unknown> = middy.MiddlewareObj<HttpEvent & Added, HttpAnswer>;

/** Goes first, so that it answers for whatever the others throw. The text of a fault stays in the log. */
export const answerErrors = (log: Log, refuse: (problem: Problem) => HttpAnswer): Middleware => ({
  after({ event, response }) {
    log.debug('Answered', {
      route: event.routeKey,
      status: response?.statusCode,
      requestId: event.requestContext.requestId,
    });
  },
  onError(request) {
    const { error, event } = request;
    const facts = { route: event.routeKey, requestId: event.requestContext.requestId };
    if (error instanceof Problem) {
      log.debug('Refused', { ...facts, status: error.status });
      request.response = refuse(error);
    } else if (error instanceof BusyError) {
      log.warn('Gave up after repeated conflicts', facts);
      request.response = refuse(
        new Problem(503, 'Another request holds the same data. Nothing changed: send this again.'),
      );
    } else {
      log.error('A route failed', { ...facts, error });
      const detail = `The hub failed. It is safe to send this again. The log has the cause under ${facts.requestId}.`;
      request.response = refuse(new Problem(500, detail));
    }
  },
});

export const limitBody = (maxBytes: number): Middleware => ({
  before({ event }) {
    const bytes = Buffer.byteLength(event.body ?? '', event.isBase64Encoded ? 'base64' : 'utf8');
    if (bytes > maxBytes) throw new Problem(413, `The body has ${bytes} bytes, and this route takes ${maxBytes}.`);
  },
});

export const bearerOf = ({ headers }: HttpEvent): string | undefined =>
  /^Bearer +(\S+) *$/i.exec(headers.authorization ?? '')?.[1];

export const authenticate = (platform: Platform, admission: Admission): Middleware<{ caller?: Caller }> => ({
  async before({ event }) {
    const { who } = admission;
    if (who === 'anyone') return;
    const secret = bearerOf(event);
    if (secret === undefined) throw new Problem(401, 'Send your secret in the header Authorization: Bearer SECRET.');
    const service = typeof who === 'object' && typeof who.parties === 'string' ? who.parties : undefined;
    const caller = await identify(platform, secret, service);
    if (!caller) throw new Problem(401, 'The secret in the Authorization header is not valid.');
    const bar = barTo(caller, admission);
    if (bar) throw new Problem(403, bar);
    event.caller = caller;
  },
});

function barTo(caller: Caller, { who, also }: Admission): string | undefined {
  if (who === 'anyone' || who === 'any-secret') return undefined;
  const role = caller.staff?.role;
  if ((role === 'reviewer' || role === 'regulator') && !also?.includes(role)) return `A ${role} may not do this.`;
  if (who === 'admin') return caller.role === 'admin' ? undefined : 'Only the administrator may do this.';
  const services = [who.parties].flat();
  const isAdmitted = caller.role === 'admin' ? who.admin : services.includes(caller.service);
  return isAdmitted ? undefined : `Only a party of ${services.join(' or ')} may do this, with its own secret.`;
}

const MAX_JSON_DEPTH = 32;
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Reads the body as JSON whatever its stated type, since `curl -d` states another. No body counts as `{}`. */
export const parseJson = (): Middleware<{ json?: unknown; text?: string }> => ({
  before({ event }) {
    try {
      event.text = event.isBase64Encoded ? utf8.decode(bodyOf(event)) : (event.body ?? '').replace(/^\ufeff/, '');
    } catch {
      throw new Problem(400, 'The body is not UTF-8. Save or send it as UTF-8.');
    }
    try {
      event.json = event.text.trim() === '' ? {} : JSON.parse(event.text);
    } catch (error) {
      // The parser's own message can quote the body, and so a PIN.
      const [, position] = /position (\d+)/.exec((error as Error).message) ?? [];
      throw new Problem(400, `The body is not valid JSON${position ? ` at character ${position}` : ''}.`);
    }
    if (isDeeperThan(event.json, MAX_JSON_DEPTH))
      throw new Problem(400, `The body nests deeper than ${MAX_JSON_DEPTH} levels.`);
  },
});

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (depth === 0) return true;
  for (const inner of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof inner === 'object' && isDeeperThan(inner, depth - 1)) return true;
  }
  return false;
}
