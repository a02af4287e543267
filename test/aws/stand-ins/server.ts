import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const START_MS = 120_000;

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

const answers = (url: string) =>
  fetch(url, { signal: AbortSignal.timeout(5000) }).then(
    (response) => response.arrayBuffer().then(() => true),
    () => false,
  );

/** Starts a program, and resolves once it answers HTTP at this address, with the way to stop it. */
export async function startServer(url: string, [command, ...args]: string[], cwd: string, log: string) {
  const output = openSync(log, 'w');
  // Nothing else is passed on, so no real credential or proxy can reach it.
  const env = { PATH: process.env.PATH, JAVA_HOME: process.env.JAVA_HOME, AWS_EC2_METADATA_DISABLED: 'true' };
  const child = spawn(command, args, { cwd, env, stdio: ['ignore', output, output] });
  closeSync(output);
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  // It holds nothing worth saving, and moto would wait for every open execution.
  const kill = () => void child.kill('SIGKILL');
  process.once('exit', kill);
  const stop = async () => (process.off('exit', kill), kill(), void (await exited));

  for (const started = Date.now(); !(await answers(url)); await sleep(100)) {
    if (child.exitCode === null && Date.now() - started < START_MS) continue;
    await stop();
    throw new Error(`${command} did not start:\n${readFileSync(log, 'utf8')}`);
  }
  return stop;
}
