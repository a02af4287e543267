import { joinAccess } from '../platform/access.ts';
import type { Platform } from '../platform/platform.ts';
import type { Site, SiteAnswer, SiteRequest } from '../platform/site.ts';
import { BusyError, retryOnConflict } from '../platform/store/retry.ts';
import { SECOND } from '../platform/time/instant.ts';
import type { Identity } from '../platform/tls/certificates.ts';
import { CIPHER_SUITES } from './aka/gba.ts';
import { dispatch } from './flows/dispatch.ts';
import { leadingClaim } from './flows/find-subscriber.ts';
import { FLOW_AREA } from './flows/flow.ts';
import { Guard } from './flows/guard.ts';
import { commit, type Visit } from './flows/visit.ts';
import { SMS_ORDER_ACCESS } from './sms/outgoing.ts';
import { ALIAS_AREA, SUBSCRIBER_AREA, TOKEN_AREA } from './subscribers/rows.ts';
import { USAGE_AREA } from './subscribers/usage.ts';
import { Directory } from './tenants/directory.ts';
import { TENANT_AREA } from './tenants/rows.ts';
import { TRACE_AREA, Tracer } from './traces.ts';
import { busy, Refusal, type Reply } from './wire/reply.ts';

/** It faces anyone, so it can change no setting, no template, and no number's owner. */
export const SITE_ACCESS = joinAccess(SMS_ORDER_ACCESS, {
  reads: [TENANT_AREA, ALIAS_AREA],
  writes: [SUBSCRIBER_AREA, TOKEN_AREA, FLOW_AREA, USAGE_AREA, TRACE_AREA],
});

/** Answers, and then commits what the request used up. Only a reply whose writes held ever leaves. */
async function settle(visit: Visit): Promise<Reply> {
  let reply: Reply;
  try {
    reply = await dispatch(visit);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    reply = error.reply;
  }
  if (visit.spent.length > 0) await commit(visit);
  return reply;
}

/** The configuration server, as handsets reach it. It keeps nothing in memory that a later step needs. */
export class HandsetSite implements Site {
  /** GBA must be able to name whichever is chosen. */
  readonly ciphers = Object.keys(CIPHER_SUITES);
  // The largest thing that a client sends is a platform's proof of authenticity.
  readonly maxBodyBytes = 64 * 1024;
  readonly #platform: Platform;
  readonly #dataKey: string;
  readonly #directory: Directory;
  readonly #tracer: Tracer;
  readonly #guard = new Guard();

  constructor(platform: Platform, dataKey: string) {
    this.#platform = platform;
    this.#dataKey = dataKey;
    this.#directory = new Directory(platform);
    this.#tracer = new Tracer(platform);
  }

  async certificateOf(host: string): Promise<Identity | undefined> {
    return (await this.#directory.serverAt(host)).tenant.settings.certificate ?? undefined;
  }

  async answer(http: SiteRequest): Promise<SiteAnswer> {
    const [platform, dataKey, guard] = [this.#platform, this.#dataKey, this.#guard];
    let visit: Visit | undefined;
    let reply: Reply;
    try {
      const server = await this.#directory.serverAt(http.host);
      const now = await platform.clock.now();
      reply = await retryOnConflict(() =>
        settle((visit = { platform, dataKey, guard, now, server, http, spent: [], noted: {} })),
      );
    } catch (error) {
      reply = this.#replyToFault(error, http);
    }
    // Scanners ask for every path that there is.
    if (visit && reply.status !== 404) this.#trace(visit, reply);

    const headers: Record<string, string> = { 'cache-control': 'no-store', ...reply.headers };
    if (visit) headers['supported-versions'] = visit.server.tenant.settings.versions.join(', ');
    if (platform.sandbox) headers['portico-reason'] = reply.why.replace(/[^ -~]/g, '?').slice(0, 500);
    return { status: reply.status, headers, body: reply.body };
  }

  close(): Promise<void> {
    return this.#tracer.close();
  }

  /** The query stays out of the log, since tokens and passwords travel in it. */
  #replyToFault(error: unknown, { host, path }: SiteRequest): Reply {
    if (error instanceof BusyError)
      return busy('Other requests for the subscriber kept coming first.', 5 * SECOND).reply;
    this.#platform.log.error("A handset's request failed", { host, path, error });
    return new Refusal(500, 'The hub failed. Its log has the cause.').reply;
  }

  #trace({ server, http, now, noted }: Visit, { status, outcome, why }: Reply): void {
    const { request, subscriber, attempt, device, method } = noted;
    const said = request?.device;
    this.#tracer.record(server.tenant.name, subscriber, {
      at: now,
      attempt,
      device,
      method,
      host: http.host,
      from: http.address,
      client:
        [said?.type, said?.vendor, said?.model, said?.client].filter(Boolean).join(' ').slice(0, 100) || undefined,
      claimed: request && subscriber === undefined ? leadingClaim(request.claims)?.slice(0, 100) : undefined,
      status,
      outcome,
      why: why.slice(0, 500),
    });
  }
}
