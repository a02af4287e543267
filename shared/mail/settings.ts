import * as z from 'zod';
import { pemSchema } from '../platform/delivery/call.ts';
import type { Platform } from '../platform/platform.ts';
import { decrypt } from '../platform/secrets.ts';
import type { Key, Store } from '../platform/store/store.ts';
import type { Identity } from '../platform/tls/certificates.ts';
import { domainSchema } from './addresses.ts';
import { MAIL } from './service.ts';

export const SETTINGS_AREA = `${MAIL}.settings`;

export const settingsSchema = z.strictObject({
  hostnames: z.array(domainSchema).max(20).default([]).meta({
    description: 'The names by which clients reach the hub, for its certificate. The first is its own in SMTP',
  }),
  domains: z
    .array(domainSchema)
    .max(1000)
    .default([])
    .meta({ description: 'Domains that are wholly here: mail to an unknown address in one is refused, not relayed' }),
  connections: z.int().min(1).default(2000).meta({ description: 'The most that one process takes' }),
  connectionsAMailbox: z.int().min(1).default(100).meta({ description: 'By IMAP and POP3, in one process' }),
  docomoCommandsASecond: z.int().min(1).default(5000).meta({ description: "On docomo's port of one process" }),
  docomoProtected: z
    .int()
    .min(0)
    .default(1000)
    .meta({ description: "How many messages docomo's port lets a mailbox protect" }),
  maintenance: z.boolean().default(false).meta({ description: "IDLE is refused on docomo's port" }),
});
export type Settings = z.output<typeof settingsSchema>;

export const relaySchema = z.strictObject({
  host: z.union([domainSchema, z.ipv4(), z.ipv6()], 'must be a host name or an IP address'),
  port: z.int().min(1).max(65_535).default(587),
  security: z.enum(['starttls', 'tls', 'none']).default('starttls'),
  user: z.string().min(1).max(320).optional(),
  password: z.string().min(1).max(1000).optional().meta({ format: 'password' }),
  ca: pemSchema.optional().meta({ description: "The authority to trust in place of the system's" }),
});
export type Relay = z.output<typeof relaySchema>;

/** Another server that the hub calls, with its usual port. */
export const serverSchema = (port: number): typeof relaySchema =>
  relaySchema.extend({ port: relaySchema.shape.port.unwrap().default(port) });

/** A user or a password, which POP3 sends in a line of its own. */
export const pop3Word = z
  .string()
  .min(1)
  .max(320)
  .regex(/^\P{Cc}+$/u, 'must have no control character');

/** What may be shown, and the whole encrypted. */
export interface Sealed<Shown> {
  readonly shown: Shown;
  readonly sealed: string;
}

const keyOf = <T>(sk: string): Key<T> => ({ pk: SETTINGS_AREA, sk, steady: true });
export const settingsKey = keyOf<Settings>('settings');
export const relayKey = keyOf<Sealed<Omit<Relay, 'password'>>>('relay');
export const certificateKey = keyOf<Sealed<Pick<Identity, 'cert'>>>('certificate');

const DEFAULTS = settingsSchema.parse({});

export const readSettings = async (store: Store): Promise<Settings> => (await store.get(settingsKey))?.data ?? DEFAULTS;

export const ownName = ({ hostnames }: Settings): string => hostnames[0] ?? 'portico.localhost';

export async function unseal<T>({ store, secrets }: Platform, key: Key<Sealed<unknown>>): Promise<T | undefined> {
  const row = await store.get(key);
  return row && decrypt<T>(await secrets.get('data-key'), row.data.sealed);
}
