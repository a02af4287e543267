import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { JobStatus } from '../shared/platform/tasks/jobs.ts';
import { CommandError, figure, sizeOf, type Api } from './api.ts';
import type { Progress } from './progress.ts';

// The share of the bar that the upload gets.
const UPLOADED = 0.1;

/** @param noun what a refusal calls the file, such as `a TAC list` */
export async function readNamedFile(
  path: string,
  maxBytes: number,
  noun: string,
): Promise<{ name: string; bytes: Buffer }> {
  const size = await sizeOf(path);
  if (size > maxBytes)
    throw new CommandError(`${path} has ${figure(size)} bytes, and ${noun} may have ${figure(maxBytes)}.`);
  return { name: basename(path), bytes: await readFile(path) };
}

/**
 * Uploads a file, and waits for the hub's job to import it.
 * @param file its other fields go with the request
 */
export async function importFile<R>(
  admin: Api,
  routes: { readonly uploads: string; readonly imports: string; readonly jobs: string },
  file: { readonly name: string; readonly bytes: Uint8Array },
  progress?: Progress,
): Promise<R> {
  const { bytes, ...request } = file;
  progress?.show(0, 'Uploading');
  const { upload, url } = await admin.call<{ upload: string; url: string }>('POST', routes.uploads, {
    bytes: bytes.length,
  });
  await admin.fetch(url, { method: 'PUT', body: bytes });
  const { id } = await admin.call<JobStatus>('POST', routes.imports, { upload, ...request });
  const job = await admin.poll<JobStatus>(`${routes.jobs}/${id}`, (status) => {
    progress?.show(UPLOADED + status.progress * (1 - UPLOADED), 'Importing');
    return status.state !== 'running';
  });
  if (job.state === 'refused')
    throw new CommandError(`${file.name} was not imported, and nothing has changed.\n${job.detail}`);
  return job.result as R;
}
