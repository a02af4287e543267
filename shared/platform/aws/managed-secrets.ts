import type { SecretName, Secrets } from '../secrets.ts';
import { MINUTE } from '../time/instant.ts';
import { GetSecretValueCommand, type SecretsManagerClient } from './sdk.ts';

// How long a replaced administrator's token can still work.
const KEEP_MS = 5 * MINUTE;

export function managedSecrets(client: SecretsManagerClient, ids: Readonly<Record<string, string>>): Secrets {
  const kept = new Map<SecretName, { value: string; until: number }>();
  return {
    async get(name) {
      const known = kept.get(name);
      if (known && known.until > Date.now()) return known.value;
      if (!ids[name]) throw new Error(`This function was deployed without the secret ${name}.`);
      const { SecretString: value } = await client.send(new GetSecretValueCommand({ SecretId: ids[name] }));
      if (!value) throw new Error(`The secret ${name} is empty.`);
      kept.set(name, { value, until: Date.now() + KEEP_MS });
      return value;
    },
  };
}
