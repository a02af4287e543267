import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import type { Write } from '../store/store.ts';
import { jsonRoute } from './json-route.ts';
import { badField } from './problem.ts';
import type { Route } from './route.ts';

interface Uploads {
  readonly key: string;
  readonly summary: string;
  readonly folder: string;
  readonly maxBytes: number;
  /** What a refusal calls the file, such as `a TAC list`. */
  readonly noun: string;
  /** Rows to commit before the link is given out. */
  readonly writes?: (upload: string) => Write[];
}

/** The administrator's way to bring a file that is to be imported: a new name in the folder, and a link to it. */
export const uploadRoute = ({ key, summary, folder, maxBytes, noun, writes }: Uploads): Route =>
  jsonRoute(
    {
      key,
      summary,
      who: 'admin',
      body: z.strictObject({ bytes: z.int().min(0) }),
      answer: z.object({ upload: z.uuid(), url: z.string() }),
    },
    ({ store, files }) =>
      async ({ body: { bytes } }) => {
        if (bytes > maxBytes) throw badField('bytes', `is ${bytes}, and ${noun} may have ${maxBytes}`, 413);
        const upload = randomUUID();
        if (writes) await store.write(writes(upload));
        return { upload, url: await files.uploadLink(folder + upload, bytes) };
      },
  );
