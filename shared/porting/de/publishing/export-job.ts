import type { Platform } from '../../../platform/platform.ts';
import type { Job } from '../../../platform/tasks/jobs.ts';
import { DE, today } from '../service.ts';
import { dropParts, extractPart, fileOf, type Extract } from './extract.ts';

export const EXPORT = 'export';
export const EXPORT_FOLDER = `${DE}/exports/`;

export interface Export {
  readonly extract: Extract;
  /** Each new export replaces the last of its kind. */
  readonly path: string;
  readonly isWritten?: true;
}

/** Writes a stock or the register for the operator's own systems. */
export const exportJob = (platform: Platform): Job<Export> => ({
  kind: EXPORT,
  async step({ extract: begun, path, isWritten }) {
    const { files } = platform;
    if (isWritten) return dropParts(files, begun.id).then(() => ({ result: { lines: begun.lines } }));
    const extract = await extractPart(platform, begun);
    if (!extract.isDone) return { next: { extract, path }, progress: 0.5 };
    await files.write(path, fileOf(files, extract, { kind: 'response', day: await today(platform), isGzip: false }));
    return { next: { extract, path, isWritten: true }, progress: 1 };
  },
});
