import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import * as z from 'zod';
import { DataSetError } from '../../shared/platform/data-set.ts';
import { ifPresent, writeDurably } from '../../shared/platform/embedded/durable-file.ts';
import { isStoredName } from '../../shared/platform/files.ts';

/** The copies lie one level down, so that a backup cannot be served, and so changed, by mistake. */
export const COPIES = 'copy';
const LIST = 'SHA256SUMS';
const SEAL = 'backup.json';
const LINE = new RegExp(`^([\\da-f]{64})  ${COPIES}/((?:store|secrets|files)/.+)$`);

export interface Item {
  /** From the top of a data directory. */
  readonly path: string;
  readonly sha256: string;
}

const sealSchema = z.object({ layout: z.literal(1), takenAt: z.iso.datetime(), files: z.int(), list: z.string() });
export type Seal = z.output<typeof sealSchema>;

export const damaged = (backup: string, cause: string): DataSetError =>
  new DataSetError(`The backup ${backup} is damaged: ${cause}.`);

export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** Lists the items as they come, in the form of `sha256sum`. The seal goes last: it is what makes a backup whole. */
export async function writeInventory(backup: string, takenAt: string, items: AsyncIterable<Item>): Promise<Seal> {
  let files = 0;
  async function* lines(): AsyncGenerator<Buffer> {
    for await (const { path, sha256 } of items) {
      files++;
      yield Buffer.from(`${sha256}  ${COPIES}/${path}\n`);
    }
  }
  await writeDurably(join(backup, LIST), lines());
  const seal: Seal = { layout: 1, takenAt, files, list: await digestOf(join(backup, LIST)) };
  await writeDurably(join(backup, SEAL), `${JSON.stringify(seal, null, 2)}\n`);
  return seal;
}

/** Also checks the list against the seal. */
export async function readSeal(backup: string): Promise<Seal> {
  const text = await ifPresent(readFile(join(backup, SEAL), 'utf8'));
  if (text === undefined) throw new DataSetError(`${backup} is no backup, or an unfinished one: it has no ${SEAL}.`);
  const seal = sealSchema.safeParse(jsonIn(text)).data;
  if (!seal) throw damaged(backup, `${SEAL} cannot be read by this release`);
  const list = await ifPresent(digestOf(join(backup, LIST)));
  if (list !== seal.list) throw damaged(backup, `${LIST} ${list ? 'has changed' : 'is missing'}`);
  return seal;
}

export async function* readInventory(backup: string): AsyncGenerator<Item> {
  for await (const line of createInterface({ input: createReadStream(join(backup, LIST)) })) {
    const [, sha256, path] = LINE.exec(line) ?? [];
    if (!sha256 || !path?.split('/').every(isStoredName))
      throw damaged(backup, `${LIST} has a line that names no file of a hub`);
    yield { path, sha256 };
  }
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
