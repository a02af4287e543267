import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { badField } from '../../platform/http/problem.ts';
import { decrypt, encrypt } from '../../platform/secrets.ts';
import type { Row, Store, Write } from '../../platform/store/store.ts';
import { opcOf } from '../aka/milenage.ts';
import { MAX_VALUES, valueName, valueText } from '../documents/placeholders.ts';
import { isImsi, mayBeNational, readMsisdn, readSipUri } from './identities.ts';
import { ALIAS_FIELDS, aliasKey, subscriberKey, subscriberWrites, type AliasField } from './rows.ts';
import { STATES, type StoredSim, type Subscriber } from './subscriber.ts';

export const subscriberId = z
  .string()
  .regex(/^(\d{6,15}|[a-z][a-z\d._-]{0,63})$/, 'must be an IMSI of 6 to 15 digits, or a name in lower case');

const hex = (bytes: number): z.ZodString =>
  z.string().regex(new RegExp(`^[\\da-fA-F]{${2 * bytes}}$`), `must be ${2 * bytes} hexadecimal digits`);

const readWith = (read: (text: string) => string | undefined, cause: string): z.ZodType<string, string> =>
  z
    .string()
    .max(255)
    .refine((text) => read(text) !== undefined, cause)
    .transform((text) => read(text)!);

export const msisdnSchema = readWith(
  (text) => (mayBeNational(text) ? undefined : readMsisdn(text)),
  'must be a number in E.164, with its + and its country code, such as +34600000001',
);

const simSchema = z
  .strictObject({
    k: hex(16),
    opc: hex(16).optional(),
    op: hex(16).optional().meta({ description: 'Only the OPc that derives from it is kept' }),
    amf: hex(2).default('8000'),
    sqn: z
      .int()
      .min(0)
      .max(2 ** 48 - 1)
      .default(0)
      .meta({ description: 'The last one used. A SIM that is ahead sets it right' }),
  })
  .refine(({ op, opc }) => (op === undefined) !== (opc === undefined), 'must have either opc or op');

/** A field that is left out stays as it is, and null clears it. So does each of the values. */
export const changeSchema = z.strictObject({
  msisdn: msisdnSchema.nullish(),
  impi: z
    .string()
    .regex(/^[!-+\--?A-~]{1,64}@[\w.-]{1,64}$/, 'must be a private identity, as user@realm')
    .nullish()
    .meta({ description: 'By default it derives from the IMSI' }),
  sipUri: readWith(readSipUri, 'must be a SIP URI, such as sip:ana@example.com').nullish(),
  state: z.enum(STATES).optional(),
  values: z.record(valueName, valueText.nullable()).nullish(),
  sim: simSchema.nullish().meta({ description: 'Encrypted, and never shown again. New keys revoke every token' }),
});
export type Change = z.output<typeof changeSchema>;

const keysOf = ({ k, op, opc, amf, sqn }: NonNullable<Change['sim']>): StoredSim => ({
  k: k.toLowerCase(),
  opc: opc?.toLowerCase() ?? opcOf(Buffer.from(k, 'hex'), Buffer.from(op!, 'hex')).toString('hex'),
  amf: amf.toLowerCase(),
  sqn,
});

function valuesAfter(before: Subscriber['values'], change: Change['values']): Subscriber['values'] {
  if (!change) return change === null ? {} : before;
  const values = Object.entries({ ...before, ...change }).filter(
    (entry): entry is [string, string] => entry[1] !== null,
  );
  if (values.length > MAX_VALUES) throw badField('values', `must have at most ${MAX_VALUES} names`);
  return Object.fromEntries(values);
}

/** The subscriber after a change: the very same object, if the change is none. */
export function changed(dataKey: string, id: string, before: Subscriber | undefined, change: Change): Subscriber {
  const named = (field: AliasField): string | undefined =>
    change[field] === undefined ? before?.[field] : (change[field] ?? undefined);
  const [msisdn, impi, sipUri] = ALIAS_FIELDS.map(named);
  if (change.sim && !isImsi(id)) throw badField('sim', 'is only for a subscriber whose id is an IMSI');
  if (!isImsi(id) && !msisdn && !sipUri) throw badField('msisdn', 'or sipUri is required where there is no IMSI');

  const held = change.sim !== undefined && before?.sim ? decrypt<StoredSim>(dataKey, before.sim) : undefined;
  const given = change.sim ? keysOf(change.sim) : undefined;
  const sim = isDeepStrictEqual(held, given) ? before?.sim : given && encrypt(dataKey, given);
  const isAnotherSim = held !== undefined && (held.k !== given?.k || held.opc !== given.opc);

  const state = change.state ?? before?.state ?? 'active';
  const values = valuesAfter(before?.values ?? {}, change.values);
  const fields = { msisdn, impi, sipUri, sim, state };
  const isSame = (field: string): boolean => fields[field as AliasField] === before?.[field as AliasField];
  if (before && Object.keys(fields).every(isSame) && isDeepStrictEqual(values, before.values)) return before;
  const isSameOwner = before && !isAnotherSim && msisdn === before.msisdn;
  return {
    ...before,
    id,
    ...fields,
    values,
    epoch: isSameOwner ? before.epoch : randomUUID().slice(0, 8),
    codes: isSameOwner ? before.codes : undefined,
    devices: (before?.devices ?? []).map((device) => (isAnotherSim ? { ...device, tokens: [] } : device)),
  };
}

/** Refuses a name that another subscriber goes by. */
export async function demandFreeAliases(
  store: Store,
  tenant: string,
  before: Subscriber | undefined,
  after: Subscriber,
): Promise<void> {
  for (const field of ALIAS_FIELDS) {
    const value = after[field];
    const holder =
      value !== undefined && value !== before?.[field] && (await store.get(aliasKey(tenant, field, value)));
    if (holder && holder.data !== before?.id) throw badField(field, `belongs to the subscriber ${holder.data}`, 409);
  }
}

export interface PlannedChange {
  readonly before?: Row<Subscriber>;
  readonly after: Subscriber;
  /** None, if nothing changes. */
  readonly writes: Write[];
}

export async function planChange(
  store: Store,
  dataKey: string,
  tenant: string,
  id: string,
  change: Change,
): Promise<PlannedChange> {
  const before = await store.get(subscriberKey(tenant, id));
  const after = changed(dataKey, id, before?.data, change);
  if (after === before?.data) return { before, after, writes: [] };
  await demandFreeAliases(store, tenant, before?.data, after);
  return { before, after, writes: subscriberWrites(tenant, before, after) };
}
