import type { Files } from '../files.ts';
import { Answer } from './json-route.ts';
import { MAX_ANSWER_BYTES } from './route.ts';

/** Answers with a stored file, or past an answer's size with a redirect to the file store. */
export async function download(
  files: Files,
  path: string,
  contentType: string,
  name = path.slice(path.lastIndexOf('/') + 1),
): Promise<Answer | undefined> {
  const size = await files.size(path);
  if (size !== undefined && size > MAX_ANSWER_BYTES) {
    return new Answer({
      statusCode: 302,
      headers: { location: await files.downloadLink(path), 'cache-control': 'no-store' },
    });
  }
  const content = size === undefined ? undefined : await files.read(path);
  return content && attachmentAnswer(content, contentType, name);
}

/** For bytes that fit an answer. A browser saves them, and never shows them. */
export function attachmentAnswer(content: Buffer, contentType: string, name: string): Answer {
  return new Answer({
    statusCode: 200,
    headers: {
      'content-type': contentType,
      'content-disposition': `attachment; filename="${name.replace(/[^\w.-]/g, '_')}"`,
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    },
    body: content.toString('base64'),
    isBase64Encoded: true,
  });
}
