import type { Platform } from '../../../platform/platform.ts';
import type { Job, JobStep } from '../../../platform/tasks/jobs.ts';
import { loadJobIdOf } from '../log/files.ts';
import { readFileName } from '../wire/file-names.ts';
import { countLines, readLines, UnreadableFile } from '../wire/files.ts';
import { takeFile } from './take-file.ts';

export const IMPORT = 'import';

export interface FileImport {
  readonly upload: string;
  readonly author: string;
  readonly name: string;
  readonly dryRun: boolean;
  /** The upload goes only once the outcome is stored, so that a rerun can still read it. */
  readonly ending?: JobStep<never>;
}

/** Takes a file that staff bring, as if it had been fetched from its author. */
export const importJob = (platform: Platform): Job<FileImport> => ({
  kind: IMPORT,
  async step(state) {
    const { upload, author, name, ending } = state;
    if (ending) return platform.files.delete(upload).then(() => ending);
    const content = await platform.files.stream(upload);
    if (!content) return { refused: { detail: 'The upload is gone. Import the file again.' } };
    try {
      const file = state.dryRun ? undefined : await takeFile(platform, author, name, content);
      const result = file
        ? { id: file.id, lines: file.lines, loading: loadJobIdOf(file) }
        : { lines: await countLines(readLines(content, readFileName(name)!)) };
      return { next: { ...state, ending: { result } }, progress: 1 };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return { next: { ...state, ending: { refused: { detail: error.message } } }, progress: 1 };
    }
  },
});
