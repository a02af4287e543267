import { cached } from '../../platform/cached.ts';
import { lineOf } from '../../platform/line-of.ts';
import type { SiteRequest } from '../../platform/site.ts';
import { HOUR, SECOND, type Instant } from '../../platform/time/instant.ts';
import { isGateway } from '../tenants/tenant.ts';
import { busy } from '../wire/reply.ts';
import type { Visit } from './visit.ts';

// Past this many, the address that came first is forgotten.
const MAX_ADDRESSES = 100_000;

interface Tally {
  readonly until: Instant;
  readonly count: number;
}

const oneMore = (tally: Tally | undefined, now: Instant, spanMs: number): Tally =>
  tally && now < tally.until ? { ...tally, count: tally.count + 1 } : { until: now + spanMs, count: 1 };

interface Watch {
  flows?: Tally;
  misses?: Tally;
  guessedAtUntil: Instant;
  readonly flowsFrom: Map<string, Tally>;
}

const isLoopback = (address: string): boolean => address.startsWith('127.') || address === '::1';

/**
 * What strangers ask of a whole tenant, which no cap on one subscriber shows. Each listener counts for itself, in memory,
 * so that a refusal costs no write.
 */
export class Guard {
  readonly #watches = new Map<string, Watch>();
  /** A request that is tried again counts once. */
  readonly #counted = new WeakSet<SiteRequest>();

  /** Comes before the first look-up, write or call that a request without proof would cause. */
  keepPace(visit: Visit): void {
    const { server, http, now } = visit;
    if (this.#counted.has(http)) return;
    const watch = this.#watchOf(visit);
    const { flowsPerAddress, flowsPerSecond } = server.tenant.settings;
    // The address comes first, so that one that is refused takes nothing from the others.
    if (flowsPerAddress !== null && !isLoopback(http.address) && !isGateway(server.tenant, http.address)) {
      const { flowsFrom } = watch;
      const line = lineOf(http.address);
      const tally = oneMore(flowsFrom.get(line), now, HOUR);
      if (flowsFrom.set(line, tally).size > MAX_ADDRESSES) flowsFrom.delete(flowsFrom.keys().next().value!);
      if (tally.count > flowsPerAddress)
        throw busy(`The address has begun its ${flowsPerAddress} flows in this hour.`, tally.until - now);
    }
    watch.flows = oneMore(watch.flows, Date.now(), SECOND);
    if (watch.flows.count > flowsPerSecond)
      throw busy(`More than ${flowsPerSecond} flows began in one second.`, (1 + 9 * Math.random()) * SECOND);
    this.#counted.add(http);
  }

  /** A few guesses at each of many subscribers add up. */
  countMiss(visit: Visit): void {
    const { platform, server, now } = visit;
    const watch = this.#watchOf(visit);
    const { missesPerHour } = server.tenant.settings;
    watch.misses = oneMore(watch.misses, now, HOUR);
    if (watch.misses.count < missesPerHour) return;
    watch.guessedAtUntil = now + HOUR;
    if (watch.misses.count === missesPerHour)
      platform.log.error('Someone may be guessing SMS passwords', { tenant: server.tenant.name, missesPerHour });
  }

  isGuessedAt(visit: Visit): boolean {
    return visit.now < this.#watchOf(visit).guessedAtUntil;
  }

  #watchOf({ server }: Visit): Watch {
    return cached(this.#watches, server.tenant.name, () => ({ guessedAtUntil: 0, flowsFrom: new Map() }));
  }
}
