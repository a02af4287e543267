import type { Command } from 'commander';
import * as z from 'zod';
import { unwrap } from '../../client/client.ts';
import { layoutSchema } from '../../shared/mail/naccs/codec/layout.ts';
import { NOTICE } from '../../shared/mail/naccs/codec/notices.ts';
import { outputCode, procedureCode } from '../../shared/mail/naccs/layouts.ts';
import { describeFaults, validate } from '../../shared/platform/http/problem.ts';
import { CommandError } from '../api.ts';
import { onHub, type Output, type Session } from '../daily/command.ts';
import { readNamedFile } from '../import-file.ts';

const MAX_BYTES = 50 * 1024 * 1024;

const fileSchema = z.strictObject({
  requests: z.record(procedureCode, layoutSchema).default({}),
  results: z
    .record(
      outputCode.refine((code) => code !== NOTICE, "is that of Portico's own notices"),
      layoutSchema,
    )
    .default({}),
});

function jsonIn(name: string, bytes: Buffer): unknown {
  let text: string;
  try {
    // PowerShell writes UTF-16 unless it is told otherwise.
    text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8', {
      fatal: true,
    }).decode(bytes);
  } catch {
    throw new CommandError(`${name} is not UTF-8. If it is Shift_JIS or EUC-JP, save it as UTF-8.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new CommandError(`${name} is not JSON: ${(error as Error).message}`);
  }
}

/** The whole file is checked before any of it is loaded. */
async function load({ hub }: Session<object>, path: string): Promise<Output> {
  const { name, bytes } = await readNamedFile(path, MAX_BYTES, 'a file of layouts');
  const checked = validate(fileSchema, jsonIn(name, bytes), 'The file');
  if ('faults' in checked) throw new CommandError(`${name} was not loaded. ${describeFaults(checked.faults)}`);
  const json = { requests: Object.keys(checked.value.requests), results: Object.keys(checked.value.results) };
  for (const direction of ['requests', 'results'] as const)
    for (const [code, body] of Object.entries(checked.value[direction]))
      await unwrap(hub.PUT('/mail/naccs/layouts/{direction}/{code}', { params: { path: { direction, code } }, body }));
  return {
    json,
    text: `Loaded. Requests: ${json.requests.join(', ') || 'none'}. Results: ${json.results.join(', ') || 'none'}.`,
  };
}

export function addNaccs(mail: Command): void {
  const naccs = mail.command('naccs').description("Work with Japan's NACCS.");
  onHub(naccs.command('load').description("Load procedures' layouts from a JSON file.").argument('<FILE>'), load);
}
