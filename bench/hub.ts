import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findHub, type Api } from '../cli/api.ts';
import { OPERATORS } from './country.ts';
import { output, startNode, type Child } from './processes.ts';

export const CONNECTIONS = 64;
export const HEAP_MB = 300;

const RECORD_END = '</PortData>';

// The same from this file and from its build in dist/.
const PORTICO = fileURLToPath(new URL('../dist/portico.js', import.meta.url));

/** The built `portico serve` as a sandbox in its own process, which dies if it outgrows its heap. */
export class BenchHub {
  readonly secrets = new Map<string, string>();
  readonly data: string;
  admin!: Api;
  readonly #profiles?: string;
  readonly #agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  #child?: Child;

  /** @param profiles a folder for each process's CPU profile */
  constructor(directory: string, profiles?: string) {
    this.data = join(directory, 'data');
    this.#profiles = profiles;
  }

  /** Each stage has a process of its own, so that none lives on another's warmth. */
  async stage<T>(name: string, work: () => Promise<T>): Promise<T> {
    console.error(`  ${name}`);
    const args = ['serve', '--data', this.data, '--port', '0', '--clock', '2026-03-02T23:00:00-06:00'];
    this.#child = startNode([...this.#flags(name), PORTICO, ...args]);
    try {
      await this.#child.firstLine;
      this.admin = await findHub(this.data);
      return await work();
    } finally {
      this.#agent.destroy();
      await this.#child.stop();
    }
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  command(service: string, name: string, ...args: string[]): Promise<string> {
    return this.run(name, [service, name, ...args, '--data', this.data]);
  }

  /** Any `portico` command, in as much heap as the hub has. */
  run(name: string, args: readonly string[], env?: NodeJS.ProcessEnv): Promise<string> {
    return output(process.execPath, [...this.#flags(name), PORTICO, ...args], env);
  }

  async enrol(): Promise<void> {
    for (const code of OPERATORS) {
      const participant = { name: `Operator ${code}`, kind: 'mobile' };
      const { secret } = await this.admin.call<{ secret: string }>('PUT', `/mx/participants/${code}`, participant);
      this.secrets.set(code, secret);
    }
  }

  /** Moves the clock to a time in Mexico City, and so runs what is due by then. */
  async moveTo(wall: string): Promise<void> {
    await this.json(this.admin.secret, '/sandbox/clock', { to: `${wall}:00-06:00` });
  }

  /** Fetches a published file, and counts its records. */
  async recordsIn(name: string): Promise<number> {
    const { body } = await this.admin.request('GET', `/mx/files/${name}`);
    let [records, rest] = [0, ''];
    for await (const chunk of body as AsyncIterable<Uint8Array>) {
      const pieces = (rest + Buffer.from(chunk).toString('latin1')).split(RECORD_END);
      records += pieces.length - 1;
      rest = pieces.at(-1)!;
    }
    return records;
  }

  async json<T>(secret: string, path: string, body?: unknown): Promise<T> {
    return JSON.parse(await this.send(path, { authorization: `Bearer ${secret}` }, JSON.stringify(body))) as T;
  }

  /** Much lighter than `fetch`, which would take the hub's processor time. It waits as long as it takes. */
  send(path: string, headers: Record<string, string>, body?: string | Buffer): Promise<string> {
    const { hostname, port } = new URL(this.admin.url);
    const options = { hostname, port, path, headers, method: body === undefined ? 'GET' : 'POST', agent: this.#agent };
    return new Promise((resolve, reject) => {
      request(options, (response) => {
        let text = '';
        response.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
        response.on('end', () =>
          response.statusCode === 200 ? resolve(text) : reject(new Error(`${path}: ${response.statusCode} ${text}`)),
        );
      })
        .on('error', reject)
        .end(body);
    });
  }

  #flags(name: string): string[] {
    const profile = this.#profiles && [
      '--cpu-prof',
      `--cpu-prof-dir=${this.#profiles}`,
      `--cpu-prof-name=${name}.cpuprofile`,
    ];
    // The young generation keeps its usual size: three spaces of 16 MB.
    return [`--max-old-space-size=${HEAP_MB - 3 * 16}`, '--max-semi-space-size=16', ...(profile || [])];
  }
}
