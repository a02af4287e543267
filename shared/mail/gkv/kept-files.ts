import { hash } from 'node:crypto';
import type { Platform } from '../../platform/platform.ts';
import type { Write } from '../../platform/store/store.ts';
import { stage, type Content } from '../contents.ts';
import type { NamedBytes } from './codec/write-mail.ts';

/** A file that an exchange holds. */
export interface KeptFile extends Content {
  readonly name: string;
  readonly sha256: string;
}

export const describeFile = (name: string, { id, size }: Content, bytes: Buffer): KeptFile => ({
  ...{ name, id, size },
  sha256: hash('sha256', bytes),
});

export async function keepFiles(
  platform: Platform,
  given: readonly NamedBytes[],
): Promise<{ files: KeptFile[]; writes: Write[] }> {
  const staged = await Promise.all(given.map(({ bytes }) => stage(platform, bytes, {})));
  return {
    files: given.map(({ name, bytes }, at) => describeFile(name, staged[at]!, bytes)),
    writes: staged.flatMap(({ writes }) => writes),
  };
}
