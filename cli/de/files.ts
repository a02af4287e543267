import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { Argument, type Command } from 'commander';
import { unwrap } from '../../client/client.ts';
import type { JobStatus } from '../../shared/platform/tasks/jobs.ts';
import { MAX_BYTES } from '../../shared/porting/de/wire/files.ts';
import { figure, type Api } from '../api.ts';
import { onHub, type Output, type Session } from '../daily/command.ts';
import { table } from '../daily/print.ts';
import { importFile, readNamedFile } from '../import-file.ts';
import { progressBar } from '../progress.ts';
import { asOperator, code, type Acting } from './arguments.ts';

const ROUTES = { uploads: '/de/files/uploads', imports: '/de/files/imports', jobs: '/de/jobs' };

async function importOne({ api, flags }: Session<{ author: string; name?: string }>, path: string): Promise<Output> {
  const file = { ...(await readNamedFile(path, MAX_BYTES, 'a file of porting data')), ...flags };
  const progress = progressBar();
  try {
    const { loading } = await importFile<{ loading: string }>(api, ROUTES, file, progress);
    const result = await api.resultOf<{ lines: number; malformed: number }>(`${ROUTES.jobs}/${loading}`);
    const aside = ` Malformed, and set aside: ${figure(result.malformed)}. portico de findings --kind set-aside says why.`;
    return { json: result, text: `Lines read: ${figure(result.lines)}.${result.malformed > 0 ? aside : ''}` };
  } finally {
    progress.stop();
  }
}

/** Waits for an export, and gives its answer to be read. */
export async function exported(
  api: Api,
  body: { content: string; since?: string },
  participant?: string,
): Promise<Response> {
  const query = participant ? `?participant=${participant}` : '';
  const { id } = await api.call<JobStatus>('POST', `/de/exports${query}`, body);
  await api.resultOf(`/de/exports/jobs/${id}`);
  return api.request('GET', `/de/exports/${body.content}${query}`);
}

async function exportOne(
  { api, flags }: Session<Acting & { since?: string }>,
  content: string,
  path: string,
): Promise<Output> {
  const { body } = await exported(api, { content, since: flags.since }, flags.participant);
  await pipeline(body!, createWriteStream(path));
  return { json: { file: path }, text: `Wrote ${path}.` };
}

async function list({ hub }: Session<object>, author: string): Promise<Output> {
  const json = await unwrap(hub.GET('/de/participants/{code}/files', { params: { path: { code: author } } }));
  const text = table(json.files, {
    name: (one) => one.name,
    lines: (one) => one.lines,
    at: (one) => one.at,
    loaded: (one) => one.loaded,
  });
  return { json, text };
}

export function addFiles(de: Command): void {
  onHub(
    de
      .command('import')
      .description("Take a file of porting data as its author's. One that is not whole changes nothing.")
      .argument('<FILE>')
      .requiredOption('--author <CODE>', 'who published it', code)
      .option('--name <NAME>', "such as 1R260302.txt, if the file's own does not tell its kind and day"),
    importOne,
  );
  onHub(
    asOperator(de.command('export'))
      .description("Write a hosted operator's stock as a response file, or every ported range as CSV.")
      .addArgument(new Argument('<CONTENT>').choices(['stock', 'register']))
      .argument('<FILE>')
      .option('--since <DATE>', 'only what it has published since then'),
    exportOne,
  );
  onHub(
    de.command('files').description("List an operator's last 100 files.").argument('<CODE>', 'its author', code),
    list,
  );
}
