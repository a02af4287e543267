import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';

/** Runs a program to its end, and gives what it printed. */
export const output = async (program: string, args: readonly string[], env = process.env): Promise<string> =>
  (await promisify(execFile)(program, args, { env })).stdout;

export interface Child {
  /** The first line that it printed. */
  readonly firstLine: Promise<string>;
  readonly pid?: number;
  stop(): Promise<void>;
}

/** Starts Node. Whatever it prints after its first line is trouble, and is passed on. */
export function startNode(args: readonly string[]): Child {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const firstLine = new Promise<string>((resolve, reject) => {
    child.stdout.once('data', (chunk: Buffer) => {
      resolve(chunk.toString().trim());
      child.stdout.on(
        'data',
        (more: Buffer) => /"level":"(WARN|ERROR)"/.test(more.toString()) && console.error(more.toString()),
      );
    });
    void exited.then(() => reject(new Error(`node ${args.join(' ')} ended before it was ready.`)));
  });
  return {
    firstLine,
    pid: child.pid,
    async stop() {
      child.kill('SIGTERM');
      await exited;
    },
  };
}

/** How long some work takes, in seconds. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/**
 * The most bytes that a process holds during some work, without the store's pages, which the system maps and may drop.
 * Zero where there is no /proc.
 */
export async function peakMemory(pid: number | undefined, work: () => Promise<unknown>): Promise<number> {
  let peak = 0;
  const sampling = setInterval(() => {
    const status = existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/status`, 'utf8') : '';
    peak = Math.max(peak, 1024 * Number(/^RssAnon:\s*(\d+)/m.exec(status)?.[1] ?? 0));
  }, 100);
  await work().finally(() => clearInterval(sampling));
  return peak;
}

/** A figure counts only if the work behind it came out right. */
export function demand(what: string, found: unknown, wanted: unknown): void {
  if (found !== wanted) throw new Error(`${what}: ${String(found)}, and not ${String(wanted)}.`);
}
