import { randomBytes } from 'node:crypto';
import * as z from 'zod';
import { decrypt } from '../../platform/secrets.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { put, unchanged } from '../../platform/store/store.ts';
import { sqnOfAuts, vectorOf, type SimKeys, type Vector } from '../aka/milenage.ts';
import type { Visit } from '../flows/visit.ts';
import { ask } from '../plug-in.ts';
import { imsiOf, type StoredSim, type Subscriber } from '../subscribers/subscriber.ts';
import { simUsageKey, spend } from '../subscribers/usage.ts';
import type { Tenant } from '../tenants/tenant.ts';
import { forbidden } from '../wire/reply.ts';

// A sequence number ends in five bits that pick one of the SIM's counters (TS 33.102, annex C). The hub keeps to one.
const SQN_STEP = 32;
const MAX_RESYNCHRONISATIONS = 2;

export const bytesOf = (hex: string): Buffer => Buffer.from(hex, 'hex');

export const hexBytes = (least: number, most = least): z.ZodType<Buffer, string> =>
  z
    .string()
    .regex(
      new RegExp(`^([\\da-fA-F]{2}){${least},${most}}$`),
      `must be ${least === most ? '' : `${least} to `}${most} bytes in hexadecimal`,
    )
    .transform(bytesOf);

const vectorSchema = z.object({
  rand: hexBytes(16),
  autn: hexBytes(16),
  xres: hexBytes(4, 16),
  ck: hexBytes(16),
  ik: hexBytes(16),
});

/** A SIM's answer to a challenge whose sequence number it would not take. */
export interface Resynchronisation {
  readonly auts: Buffer;
  readonly challenge: { readonly rand: string; readonly resynchronisations: number };
}

export const hasVectors = ({ settings }: Tenant, subscriber: Subscriber): boolean =>
  subscriber.sim !== undefined || (settings.vectors !== null && imsiOf(subscriber) !== undefined);

/** The next vector for a SIM, from its keys or from the operator's source. No two callers get one sequence number. */
export async function drawVector(visit: Visit, subscriber: Subscriber, again?: Resynchronisation): Promise<Vector> {
  const { platform, server, dataKey, now } = visit;
  const { name, settings } = server.tenant;
  if (!hasVectors(server.tenant, subscriber))
    throw forbidden("The hub has neither the SIM's keys nor a source of vectors.");
  if (again && again.challenge.resynchronisations >= MAX_RESYNCHRONISATIONS)
    throw forbidden('The SIM has refused the sequence number again and again.');
  const sim = subscriber.sim === undefined ? undefined : decrypt<StoredSim>(dataKey, subscriber.sim);
  const keys: SimKeys | undefined = sim && { k: bytesOf(sim.k), opc: bytesOf(sim.opc), amf: bytesOf(sim.amf) };
  const simSqn = keys && again && sqnOfAuts(keys, bytesOf(again.challenge.rand), again.auts);
  if (keys && again && simSqn === undefined) throw forbidden("The SIM's AUTS was not made with the subscriber's keys.");

  const sqn = await retryOnConflict(async () => {
    const key = simUsageKey(name, subscriber.id);
    const usage = await platform.store.get(key);
    const challenges = spend(usage?.data.challenges, now, settings.challengesPerHour, 'AKA challenges');
    // It jumps to the SIM's own number. Stepping towards one that is far ahead would never end.
    const last = simSqn ?? (usage?.data.from === sim?.sqn ? usage?.data.sqn : sim?.sqn) ?? 0;
    const next = ((Math.floor(last / SQN_STEP) + 1) * SQN_STEP) % 2 ** 48;
    await platform.store.write([put(key, { challenges, ...(sim && { sqn: next, from: sim.sqn }) }, unchanged(usage))]);
    return next;
  });
  if (keys) return vectorOf(keys, sqn, randomBytes(16));

  const resynchronise = again && { rand: again.challenge.rand, auts: again.auts.toString('hex') };
  const vector = await ask(
    'The source of vectors',
    settings.vectors!,
    { imsi: subscriber.id, resynchronise },
    vectorSchema,
  );
  if (!vector) throw forbidden(`The source of vectors ${again ? "refused the SIM's AUTS" : 'does not know the IMSI'}.`);
  return vector;
}
