import * as z from 'zod';
import { jsonRoute } from '../http/json-route.ts';
import { Problem } from '../http/problem.ts';
import type { Route } from '../http/route.ts';
import type { Platform } from '../platform.ts';
import { commitStaffAction } from '../staff-action.ts';
import { put } from '../store/store.ts';
import { fingerprintOf, lineOf, type PublicKey } from './public-key.ts';
import { readKeys } from './read-keys.ts';
import { registeredKeys, registeredKeysKey } from './registered-keys.ts';

export interface KeyHolders {
  readonly service: string;
  /** The path of all parties, such as `/mx/participants`. */
  readonly path: string;
  /** The name and the schema of the path's parameter that is a party's id. */
  readonly param: string;
  readonly id: z.ZodType<string>;
  /** What the service calls a party. */
  readonly noun: string;
  readonly exists: (platform: Platform, party: string) => Promise<boolean>;
}

const MAX_BODY_BYTES = 64 * 1024;

const body = z.strictObject({
  keys: z
    .union([z.string(), z.array(z.string())], 'must be the text of an authorized_keys file, or a list of its lines')
    .transform((keys) => [keys].flat().join('\n')),
});
const answer = z.object({ keys: z.array(z.object({ key: z.string(), fingerprint: z.string() })) });

const shown = (keys: readonly PublicKey[]): z.input<typeof answer> => ({
  keys: keys.map((key) => ({ key: lineOf(key), fingerprint: fingerprintOf(key) })),
});

/** `PUT` and `GET` of a party's public keys. Their function writes the service's credentials and adds to its journal. */
export function keyRoutes({ service, path, param, id, noun, exists }: KeyHolders): Route[] {
  const common = { who: 'admin', params: z.object({ [param]: id }), answer } as const;
  const keysPath = `${path}/{${param}}/keys`;

  async function partyIn(platform: Platform, params: Record<string, string>): Promise<string> {
    const party = params[param]!;
    if (!(await exists(platform, party))) throw new Problem(404, `There is no ${noun} ${party}.`);
    return party;
  }

  const replace = jsonRoute(
    {
      ...common,
      key: `PUT ${keysPath}`,
      summary: `Replaces the public keys with which the ${noun} may log in by SFTP`,
      body,
      maxBodyBytes: MAX_BODY_BYTES,
    },
    (platform) => async (request) => {
      const party = await partyIn(platform, request.params);
      const keys = readKeys(request.body.keys, 'keys');
      const detail = { party, fingerprints: keys.map(fingerprintOf) };
      await commitStaffAction(platform, service, request.caller, 'register-keys', detail, [
        put(registeredKeysKey(service, party), keys),
      ]);
      return shown(keys);
    },
  );

  const list = jsonRoute(
    { ...common, key: `GET ${keysPath}`, summary: `The ${noun}'s public keys, with their fingerprints` },
    (platform) =>
      async ({ params }) =>
        shown(await registeredKeys(platform.store, service, await partyIn(platform, params))),
  );

  return [replace, list];
}
