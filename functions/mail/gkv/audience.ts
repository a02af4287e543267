import * as z from 'zod';
import type { KeptFile } from '../../../shared/mail/gkv/kept-files.ts';
import { partyKey, partyName, type Party } from '../../../shared/mail/gkv/parties.ts';
import { GKV } from '../../../shared/mail/gkv/service.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Store } from '../../../shared/platform/store/store.ts';

export const PARTY_OR_ADMIN = { parties: GKV, admin: true } as const;
export const partyParams = z.object({ name: partyName });

/** Another's looks like none. */
export async function partyFor<R extends Party['role']>(
  store: Store,
  caller: Caller,
  role: R,
  name: string,
): Promise<Extract<Party, { role: R }>> {
  const party = caller.role === 'admin' || caller.id === name ? (await store.get(partyKey(name)))?.data : undefined;
  if (party?.role !== role) throw new Problem(404, `You have no ${role} ${name}.`);
  return party as Extract<Party, { role: R }>;
}

export const fileSchema = z.object({ name: z.string(), size: z.int(), sha256: z.string() });
export const presentFile = ({ name, size, sha256 }: KeptFile): z.input<typeof fileSchema> => ({ name, size, sha256 });

export const fieldsSchema = z.record(z.string(), z.string()).meta({ description: "The routing record's" });
