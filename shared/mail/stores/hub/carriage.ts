import { badField } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import type { Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { DAY } from '../../../platform/time/instant.ts';
import { filePathOf, readContents, type Content } from '../../contents.ts';
import { MAIL } from '../../service.ts';
import { MAX_INLINE_BYTES, type Carried, type Offered } from './wire.ts';

/** Large messages on their way in, and mboxes on their way out. */
export const TRANSIT = `${MAIL}/uploads/`;

const FORGET = 'forget-transit';

/** Has the files whose names start so deleted after a day. */
export const forgetLater = (name: string): Write =>
  schedule({ service: MAIL, lane: 'real', at: Date.now() + DAY, kind: FORGET, id: name });

export const forgetTransit = ({ files }: Platform): Task => ({
  kind: FORGET,
  async run(_payload, { id }) {
    for (const { path } of await files.describe(TRANSIT, id)) await files.delete(path);
  },
});

/** Works on a message's bytes, and then deletes the upload that brought them. */
export async function withCarried<T>(
  { files }: Platform,
  contents: readonly Carried[],
  work: (bytes: Buffer[]) => Promise<T>,
): Promise<T> {
  const uploads = contents.flatMap((content) => ('upload' in content ? TRANSIT + content.upload : []));
  if (uploads.length > 1) throw badField('messages', 'may have one upload among them');
  const uploaded = uploads[0] === undefined ? undefined : await files.read(uploads[0]);
  if (uploads.length > 0 && !uploaded) throw badField('upload', 'has no file. PUT it to its link first');
  const result = await work(contents.map((content) => ('base64' in content ? decoded(content.base64) : uploaded!)));
  for (const path of uploads) await files.delete(path);
  return result;
}

function decoded(base64: string): Buffer {
  const bytes = Buffer.from(base64, 'base64');
  // Node skips what is not base64, which would change the message.
  if (bytes.length !== Buffer.byteLength(base64, 'base64'))
    throw badField('base64', 'must be base64, with no line breaks');
  return bytes;
}

/** In the order asked. One that has been discarded is undefined. */
export async function offer(platform: Platform, contents: readonly Content[]): Promise<(Offered | undefined)[]> {
  const small = contents.filter(({ size }) => size <= MAX_INLINE_BYTES);
  const read = await readContents(platform, small);
  return Promise.all(
    contents.map(async (content) => {
      if (content.size > MAX_INLINE_BYTES) return { url: await platform.files.downloadLink(filePathOf(content)!) };
      const bytes = read[small.indexOf(content)];
      return bytes && { base64: bytes.toString('base64') };
    }),
  );
}
