import { mapInParallel } from '../../platform/batches.ts';
import type { Files } from '../../platform/files.ts';
import { decrypt, encrypt } from '../../platform/secrets.ts';
import { SPDC } from '../service.ts';
import type { SubscriberRow } from './read-row.ts';

export const UPLOADS = `${SPDC}/uploads/`;

const PART_ROWS = 5000;
const PART_CHARACTERS = 2_000_000;

export const sizeOfValues = (values: Readonly<Record<string, string | null>> | null | undefined): number =>
  Object.entries(values ?? {}).reduce((sum, [name, value]) => sum + name.length + (value?.length ?? 0), 0);

/** An upload's rows once they have been read, in encrypted files beside it. A job can go on from any of them. */
export class Parts {
  /** How many this object has written. */
  count = 0;
  readonly #files: Files;
  readonly #dataKey: string;
  readonly #upload: string;
  #waiting: SubscriberRow[] = [];
  #characters = 0;

  constructor(files: Files, dataKey: string, upload: string) {
    this.#files = files;
    this.#dataKey = dataKey;
    this.#upload = upload;
  }

  async add(rows: readonly SubscriberRow[]): Promise<void> {
    this.#waiting.push(...rows);
    for (const { change } of rows) this.#characters += sizeOfValues(change.values);
    if (this.#waiting.length >= PART_ROWS || this.#characters >= PART_CHARACTERS) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.#waiting.length === 0) return;
    await this.#files.write(this.#path(this.count++), Buffer.from(encrypt(this.#dataKey, this.#waiting), 'base64'));
    [this.#waiting, this.#characters] = [[], 0];
  }

  async read(part: number): Promise<SubscriberRow[] | undefined> {
    const bytes = await this.#files.read(this.#path(part));
    return bytes && decrypt<SubscriberRow[]>(this.#dataKey, bytes.toString('base64'));
  }

  #path(part: number): string {
    return `${UPLOADS}${this.#upload}.${part}`;
  }
}

/** Removes the upload and its parts. */
export async function purgeUpload(files: Files, upload: string): Promise<void> {
  await mapInParallel(await files.describe(UPLOADS, upload), 16, ({ path }) => files.purge(path));
}
