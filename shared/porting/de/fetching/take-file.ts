import { createHash, randomUUID } from 'node:crypto';
import type { Platform } from '../../../platform/platform.ts';
import { addDays } from '../../../platform/time/zone.ts';
import { PUBLISHED_FOLDER } from '../exchange/home-files.ts';
import { keepFile, keptIdOf, linesOf, type KeptFile } from '../log/files.ts';
import { zone } from '../service.ts';
import { readFileName } from '../wire/file-names.ts';
import { countLines, MAX_BYTES, UnreadableFile } from '../wire/files.ts';

// Every reader holds all block files in memory.
const MOST_BLOCKS = 100_000;

/**
 * Stores a file of porting data, and has it loaded if it is whole. The same file again changes nothing.
 * @throws UnreadableFile, and then keeps nothing
 */
export async function takeFile(
  platform: Platform,
  author: string,
  name: string,
  content: AsyncIterable<Uint8Array>,
): Promise<KeptFile> {
  const { files, clock } = platform;
  const [{ kind: source, day: named }, at] = [readFileName(name)!, await clock.now()];
  if (source === 'request') throw new UnreadableFile('It is a request, and has no records.');
  // Its day would let records of the future pass. A day's grace allows for a peer that publishes the evening before.
  if (named > addDays(zone.dayOf(at), 1)) throw new UnreadableFile(`Its name is of ${named}, which is yet to come.`);

  const [path, digest] = [`${PUBLISHED_FOLDER}${author}/${randomUUID()}`, createHash('sha256')];
  let [size, lines] = [0, 0];
  async function* measured(): AsyncGenerator<Uint8Array> {
    for await (const chunk of content) {
      if ((size += chunk.length) > MAX_BYTES) throw new UnreadableFile('It holds more than 1 GiB.');
      digest.update(chunk);
      yield chunk;
    }
  }
  await files.write(path, measured());
  try {
    lines = await countLines(linesOf(platform, { name, path }));
    if (source.startsWith('block') && lines > MOST_BLOCKS) throw new UnreadableFile('It has more than 100,000 blocks.');
  } catch (error) {
    await files.delete(path);
    throw error;
  }
  const [id, day] = [keptIdOf(name, digest.digest('hex').slice(0, 20)), source === 'response' ? zone.dayOf(at) : named];
  return keepFile(platform, { author, source, day, id, name, path, size, lines, at });
}
