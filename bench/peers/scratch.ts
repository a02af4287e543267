import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { connect, createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { output } from '../processes.ts';

export const LOOPBACK = '127.0.0.1';

const START_MS = 60_000;
const isRoot = process.getuid!() === 0;

export interface Account {
  readonly uid: number;
  readonly gid: number;
  readonly user: string;
  readonly group: string;
}

/** Who a peer runs as. Neither Dovecot nor Exim handles mail as root, so for root it is `forRoot`. */
export async function peerAccount(forRoot = 'nobody'): Promise<Account> {
  const idOf = async (flag: string): Promise<string> => (await output('id', isRoot ? [flag, forRoot] : [flag])).trim();
  const [uid, gid, user, group] = await Promise.all([idOf('-u'), idOf('-g'), idOf('-un'), idOf('-gn')]);
  return { uid: Number(uid), gid: Number(gid), user, group };
}

/** Lets a peer use files that this process wrote. */
export async function handOver(path: string, forRoot = 'nobody'): Promise<void> {
  if (isRoot) await output('chown', ['-R', `${forRoot}:`, path]);
}

export const scratchFolder = (name: string): Promise<string> => mkdtemp(join(tmpdir(), `portico-${name}-`));

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function greets(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  return new Promise<boolean>((resolve) => {
    socket.once('data', () => resolve(true));
    socket.on('error', () => {}).once('close', () => resolve(false));
  }).finally(() => socket.destroy());
}

/** Starts a server in the foreground, and waits for its greeting. Gives the way to stop it. */
export async function startDaemon(
  program: string,
  args: string[],
  port: number,
  forRoot?: string,
): Promise<() => Promise<void>> {
  const { uid, gid } = await peerAccount(forRoot);
  const env = { PATH: process.env.PATH, TZ: 'UTC' };
  const child = spawn(program, args, { uid, gid, env, cwd: '/', stdio: ['ignore', 'ignore', 'pipe'] });
  let complaints = '';
  child.stderr.on('data', (chunk: Buffer) => (complaints += chunk.toString()));
  await once(child, 'spawn');
  const ended = once(child, 'exit');
  const kill = (): boolean => child.kill();
  process.once('exit', kill);
  const stop = async (): Promise<void> => {
    process.off('exit', kill);
    kill();
    await ended;
  };
  for (const deadline = Date.now() + START_MS; !(await greets(port)); await setTimeout(25)) {
    if (child.exitCode === null && Date.now() < deadline) continue;
    await stop();
    throw new Error(`${program} did not start. ${complaints}`);
  }
  return stop;
}
