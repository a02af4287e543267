import { filePathOf, readContent, type Content } from '../../../shared/mail/contents.ts';
import { attachmentAnswer, download } from '../../../shared/platform/http/download.ts';
import type { Answer } from '../../../shared/platform/http/json-route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';

export const MESSAGE_TYPE = 'message/rfc822';

/** A message's bytes, or past an answer's size a redirect to them. */
export async function messageAnswer(
  platform: Platform,
  content: Content,
  name = `${content.id}.eml`,
  type = MESSAGE_TYPE,
): Promise<Answer> {
  const path = filePathOf(content);
  const answer = path === undefined ? undefined : await download(platform.files, path, type, name);
  return answer ?? attachmentAnswer(await readContent(platform, content), type, name);
}
