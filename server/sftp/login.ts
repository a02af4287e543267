import ssh2, { type AuthContext, type PublicKeyAuthContext } from 'ssh2';
import { restrict } from '../../shared/platform/access.ts';
import { isSecretOf } from '../../shared/platform/credentials.ts';
import { loginAccess, sftpServices, type Listening } from '../../shared/platform/listeners.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { registeredKeys } from '../../shared/platform/ssh/registered-keys.ts';
import type { Store } from '../../shared/platform/store/store.ts';
import type { Visitor } from './file-system.ts';

/** `sign` tells a client that the key which it has only offered would do. */
export type Login = (attempt: AuthContext) => Promise<Visitor | 'sign' | undefined>;

export function loginTo(platform: Platform, services: readonly Listening[]): Login {
  const { store } = restrict(platform, loginAccess(services));
  const served = sftpServices(services).map((one) => ({ ...one, granted: restrict(platform, one.sftp.access) }));
  return async (attempt) => {
    const user = attempt.username;
    const service = served.find(({ sftp }) => sftp.users.test(user));
    const party = user.slice(service?.sftp.userPrefix?.length);
    if (!service || !(await proves(store, service.sftp.realm ?? service.name, party, attempt))) return undefined;
    if (attempt.method === 'publickey' && !attempt.signature) return 'sign';
    const tree = await service.sftp.treeOf(service.granted, party);
    return tree && { user, tree, files: service.granted.files };
  };
}

async function proves(store: Store, service: string, party: string, attempt: AuthContext): Promise<boolean> {
  // A request to change the password has an object in its place.
  if (attempt.method === 'password')
    return typeof attempt.password === 'string' && isSecretOf(store, service, party, attempt.password);
  if (attempt.method !== 'publickey') return false;
  const offered = attempt.key.data.toString('base64');
  const keys = await registeredKeys(store, service, party);
  if (!keys.some(({ type, blob }) => type === attempt.key.algo && blob === offered)) return false;
  // With no hash named, an RSA signature is of SHA-1.
  if (attempt.key.algo === 'ssh-rsa' && !attempt.hashAlgo) return false;
  return !attempt.signature || isSigned(attempt);
}

function isSigned({ key, blob, signature, hashAlgo }: PublicKeyAuthContext): boolean {
  const parsed = ssh2.utils.parseKey(`${key.algo} ${key.data.toString('base64')}`);
  // `verify` returns its errors, and an error is truthy.
  return !(parsed instanceof Error) && parsed.verify(blob!, signature!, hashAlgo) === true;
}
