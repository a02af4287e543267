import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { until } from './client.ts';
import { removeDirectory, scratchDirectory } from './embedded-home.ts';

export const BIN = fileURLToPath(new URL('../../dist/portico.js', import.meta.url));

// Optimizing the parser of `fetch` takes a fifth of a short command's time, and the process waits for it before it ends.
const SHORT_LIVED = '--liftoff-only';

/** Runs the built `portico` command to its end. */
export const portico = (args: string[], env = {}) =>
  new Promise<{ code: number; stdout: string; stderr: string }>((resolve) =>
    execFile(
      process.execPath,
      [SHORT_LIVED, BIN, ...args],
      { env: { ...process.env, ...env } },
      (error, stdout, stderr) => resolve({ code: Number(error?.code ?? 0), stdout, stderr }),
    ),
  );

export async function temporaryDirectory() {
  const directory = await scratchDirectory();
  onTestFinished(() => removeDirectory(directory));
  return directory;
}

interface Surroundings {
  readonly env?: Record<string, string>;
  /** A command that ends by running its arguments. */
  readonly wrapper?: string[];
}

/** Starts the command, and kills it when the test ends if it still runs. */
export function start(args: string[], { env, wrapper = [] }: Surroundings = {}) {
  const [command, ...words] = [...wrapper, process.execPath, BIN, ...args];
  const child = spawn(command, words, { env: { ...process.env, ...env } });
  const exited = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const stop = async (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), (await exited)[0]);
  onTestFinished(() => void stop());
  return { child, stop, output: () => output };
}

/** Starts `portico serve`, and waits until it is ready. */
export const serve = (data: string, ...args: string[]) => serveWithin({}, data, ...args);

export async function serveWithin(surroundings: Surroundings, data: string, ...args: string[]) {
  const file = join(data, 'endpoint.json');
  await rm(file, { force: true });
  const running = start(['serve', '--data', data, '--port', '0', ...args], surroundings);
  const endpoint = await until(() => {
    if (running.child.exitCode !== null) throw new Error(running.output());
    return readFile(file, 'utf8').then(JSON.parse, () => undefined);
  }, 'endpoint.json');
  return { ...endpoint, ...running };
}
