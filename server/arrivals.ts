import type { Arrival } from '../shared/platform/files.ts';
import { inTurn } from '../shared/platform/platform.ts';
import type { EmbeddedPlatform } from './data-directory.ts';

interface Listener {
  readonly folder: string;
  readonly paths: RegExp;
  readonly take: (arrival: Arrival) => Promise<void>;
}

/** Does for the embedded home what a bucket's events do: tells the functions of the files that links bring. */
export class Arrivals {
  readonly #platform: EmbeddedPlatform;
  readonly #listeners: Listener[] = [];

  constructor(platform: EmbeddedPlatform) {
    this.#platform = platform;
  }

  listen(pattern: string, take: Listener['take']): void {
    const paths = new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '.*')}$`);
    this.#listeners.push({ folder: pattern.replace(/[^/]*\*.*/, ''), paths, take });
  }

  /** Resolves once the file is stored and taken. */
  write(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    return inTurn(this.#platform.host, `arrival ${path}`, async () => {
      await this.#platform.files.write(path, content);
      await this.#tell(path);
    });
  }

  /** Tells of the files that a crash left untaken. */
  async recover(): Promise<void> {
    const { files, log } = this.#platform;
    for (const folder of new Set(this.#listeners.map(({ folder }) => folder))) {
      for (const path of await files.list(folder))
        await this.#tell(path).catch((error: unknown) => log.error('A file could not be taken', { path, error }));
    }
  }

  async #tell(path: string): Promise<void> {
    for (const { paths, take } of this.#listeners) {
      const arrival = paths.test(path) && (await this.#platform.files.arrivalAt(path));
      if (arrival) await take(arrival);
    }
  }
}
