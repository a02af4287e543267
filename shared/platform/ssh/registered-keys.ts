import { credentialArea } from '../credentials.ts';
import type { Key, Store } from '../store/store.ts';
import type { PublicKey } from './public-key.ts';

/** Beside the party's secret, so that the same grants cover both. */
export const registeredKeysKey = (service: string, party: string): Key<readonly PublicKey[]> => ({
  pk: `${credentialArea(service)}#${party}`,
  sk: 'ssh-keys',
});

export const registeredKeys = async (store: Store, service: string, party: string): Promise<readonly PublicKey[]> =>
  (await store.get(registeredKeysKey(service, party)))?.data ?? [];
