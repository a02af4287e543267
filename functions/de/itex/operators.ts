import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { put, type Store } from '../../../shared/platform/store/store.ts';
import { findUnsettled } from '../../../shared/porting/de/itex/orders.ts';
import { nextPoll } from '../../../shared/porting/de/itex/polling.ts';
import {
  listProfiles,
  peersByOperator,
  privateKeysOf,
  privateKeyWrite,
  profileKey,
  readProfiles,
} from '../../../shared/porting/de/itex/profiles.ts';
import { operatorId, text } from '../../../shared/porting/de/itex/wire/fields.ts';
import {
  generateKeys,
  KeyError,
  readPrivateKey,
  readPublicKey,
  type KeyPair,
  type PublicKey,
} from '../../../shared/porting/de/itex/wire/pgp.ts';
import { findOperator } from '../../../shared/porting/de/operators.ts';
import { DE, operatorCode } from '../../../shared/porting/de/service.ts';
import { READERS } from '../routes/callers.ts';
import { fieldSchema } from './schemas.ts';

const filled = (length: number): z.ZodString => fieldSchema(text(length)).trim().min(1);

/** B015, but for the customer number. */
const contactSchema = z.strictObject({
  name: filled(60),
  firstName: filled(30),
  telephone: filled(30),
  fax: filled(30).optional(),
  email: filled(60).optional(),
  postcode: filled(10).optional(),
  city: filled(40).optional(),
});

const profileSchema = z.object({
  code: operatorCode,
  id: z.string(),
  fingerprint: z.string(),
  publicKey: z.string(),
  contact: contactSchema.partial().optional(),
});

const armour = z.string().max(100_000);
const settings = z.strictObject({
  id: fieldSchema(operatorId).min(1).meta({ description: 'Its porting id and carrier code, such as D001-033' }),
  contact: contactSchema.optional().meta({ description: 'For a hosted operator: whom its peers may call' }),
  publicKey: armour.optional().meta({ description: "For a remote operator: its OpenPGP key's armour" }),
  privateKey: armour.optional().meta({ description: 'For a hosted operator that brings its own key' }),
  passphrase: z.string().max(1024).optional(),
  newKey: z.boolean().optional().meta({ description: "Replaces a hosted operator's key. The last one still decrypts" }),
  abandonOrders: z
    .boolean()
    .optional()
    .meta({ description: 'Changes the id though orders under the old one are not settled' }),
});
type Settings = z.output<typeof settings>;

const naming =
  (field: string) =>
  (error: unknown): never => {
    throw error instanceof KeyError ? badField(field, error.message.replace(/\.$/, '')) : error;
  };

/** Undefined if it keeps the key that it has. */
async function hostedKeys(body: Settings, hasKey: boolean): Promise<KeyPair | undefined> {
  if (body.publicKey !== undefined) throw badField('publicKey', 'is only for a remote operator');
  if (body.privateKey !== undefined)
    return readPrivateKey(body.privateKey, body.passphrase).catch(naming('privateKey'));
  return hasKey && !body.newKey ? undefined : generateKeys(body.id);
}

async function remoteKey(body: Settings, hasKey: boolean): Promise<PublicKey | undefined> {
  const stray = (['privateKey', 'newKey', 'contact'] as const).find((field) => body[field]);
  if (stray) throw badField(stray, 'is only for a hosted operator');
  if (body.publicKey !== undefined) return readPublicKey(body.publicKey).catch(naming('publicKey'));
  if (!hasKey) throw badField('publicKey', 'is required for a remote operator');
  return undefined;
}

/** B001 names an order by its parties' ids, so none of its records passes once either has another. */
async function demandSettled(store: Store, code: string): Promise<void> {
  for (const operator of (await peersByOperator(store)).keys()) {
    const order = await findUnsettled(store, operator, operator === code ? undefined : code);
    if (!order) continue;
    const cause = `cannot change before the order ${order} at ${operator} is refused, cancelled or executed`;
    throw badField('id', `${cause}, unless abandonOrders is set`, 409);
  }
}

const save = jsonRoute(
  {
    key: 'PUT /de/itex/operators/{code}',
    summary: 'Gives an operator its ITEX id and key. A hosted one that has no key gets a new pair',
    who: 'admin',
    params: z.object({ code: operatorCode }),
    body: settings,
    answer: profileSchema,
  },
  (platform) =>
    async ({ caller, params: { code }, body }) => {
      const [{ store, clock }, { id }] = [platform, body];
      const kind = (await findOperator(store, code))?.kind;
      if (!kind) throw new Problem(404, `No participant has the code ${code}. Add it first.`);
      if (id.startsWith('D') && !id.startsWith(code)) throw badField('id', `must begin with ${code}, P or XXXX`);
      const profiles = await listProfiles(store);
      const holder = profiles.find((other) => other.id === id && other.code !== code);
      if (holder) throw badField('id', `is that of ${holder.code}`, 409);
      const before = profiles.find((other) => other.code === code);
      if (before && before.id !== id && !body.abandonOrders) await demandSettled(store, code);
      const contact = body.contact ?? before?.contact;
      if (kind === 'hosted' && !contact) throw badField('contact', 'is required for a hosted operator');
      const pair =
        kind === 'hosted' ? await hostedKeys(body, (await privateKeysOf(platform, code)).length > 0) : undefined;
      const remote = kind === 'remote' ? await remoteKey(body, before !== undefined) : undefined;
      const { publicKey, fingerprint } = (pair ?? remote ?? before)!;
      const profile = { code, id, fingerprint, publicKey, contact };
      await commitStaffAction(platform, DE, caller, 'save-itex-operator', { code, id, fingerprint }, [
        put(profileKey(code), profile),
        ...(pair ? [await privateKeyWrite(platform, code, pair.privateKey)] : []),
        ...(kind === 'hosted' ? [nextPoll(await clock.now())] : []),
      ]);
      return profile;
    },
);

const list = jsonRoute(
  {
    key: 'GET /de/itex/operators',
    summary: 'Every operator that takes part in ITEX, with its public key',
    ...READERS,
    query: z.object({ limit: limitSchema, after: operatorCode.optional() }),
    answer: z.object({ operators: z.array(profileSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ query: { limit, after } }) => {
      const { page, more } = await fillPage(readProfiles(store, after), limit, (profile) => profile);
      return { operators: page, next: more ? page.at(-1)?.code : undefined };
    },
);

export const operatorRoutes = [save, list];
