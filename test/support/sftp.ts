import { promisify } from 'node:util';
import ssh2, { type ConnectConfig, type SFTPWrapper } from 'ssh2';
import { onTestFinished } from 'vitest';

/** An SSH connection to loopback, which lasts until the test ends. */
export async function connect(port: number, config: ConnectConfig) {
  const ssh = new ssh2.Client();
  onTestFinished(() => void ssh.destroy());
  await new Promise<void>((resolve, reject) => {
    ssh.on('ready', resolve).on('error', reject);
    ssh.on('close', () => reject(new Error('The server hung up.')));
    ssh.connect({ host: '127.0.0.1', port, ...config }).setNoDelay(true);
  });
  return ssh;
}

const CALLS = [
  ...['open', 'close', 'read', 'write', 'stat', 'fstat', 'readdir', 'realpath', 'rename', 'unlink', 'mkdir', 'rmdir'],
  ...['setstat', 'fsetstat', 'symlink', 'readFile', 'writeFile', 'fastGet'],
];

/** ssh2's SFTP client, with promises for its callbacks. */
export async function logIn(port: number, config: ConnectConfig) {
  const ssh = await connect(port, config);
  const channel: SFTPWrapper = await promisify(ssh.sftp).call(ssh);
  const calls = Object.fromEntries(CALLS.map((name) => [name, promisify(channel[name]).bind(channel)]));
  return Object.assign(calls, {
    ssh,
    channel,
    names: async (path: string) => (await calls.readdir(path)).map(({ filename }) => filename),
    async readAt(handle: Buffer, offset: number, length: number) {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, await calls.read(handle, bytes, 0, length, offset));
    },
    writeAt: (handle: Buffer, offset: number, bytes: Buffer) => calls.write(handle, bytes, 0, bytes.length, offset),
  });
}

export const { NO_SUCH_FILE, PERMISSION_DENIED, FAILURE, OP_UNSUPPORTED } = ssh2.utils.sftp.STATUS_CODE;
export const REFUSED = 'All configured authentication methods failed';

/** ssh2 drops the leading zero of one Ed25519 key in 256, and cannot read that key back. */
export function keyPair(type: 'ed25519' | 'ecdsa' | 'rsa' = 'ed25519', bits?: number) {
  const pair = ssh2.utils.generateKeyPairSync(type as 'rsa', { bits });
  return ssh2.utils.parseKey(pair.private) instanceof Error ? keyPair(type, bits) : pair;
}
