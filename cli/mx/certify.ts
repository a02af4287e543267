import { access, constants, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type * as z from 'zod';
import { participantCode, phoneNumber } from '../../shared/porting/mx/wire/fields.ts';
import { findHub, hubOption } from '../api.ts';
import { htmlOf, summaryOf } from './certify/report.ts';
import { certify } from './certify/run.ts';
import type { Options } from './certify/stage.ts';

const MAX_SECONDS = 86_400;

const checked =
  (schema: z.ZodString) =>
  (text: string): string => {
    const { error } = schema.safeParse(text);
    if (error) throw new InvalidArgumentError(`It ${error.issues[0]?.message}.`);
    return text;
  };

const numberList = (text: string): string[] => [
  ...new Set(text.split(',').map((one) => checked(phoneNumber)(one.trim()))),
];

function seconds(text: string): number {
  if (!(Number(text) > 0 && Number(text) <= MAX_SECONDS))
    throw new InvalidArgumentError(`It must be a number of seconds, above 0 and at most ${MAX_SECONDS}.`);
  return Number(text);
}

async function certifyCommand(code: string, options: Options & { data?: string; out: string }): Promise<void> {
  const admin = await findHub(options.data);
  // Before the run, whose result would otherwise be lost.
  await mkdir(options.out, { recursive: true });
  await access(options.out, constants.W_OK);
  const report = await certify(admin, code, options, (line) => console.log(line));
  const path = join(options.out, `certification-${code}`);
  await writeFile(`${path}.html`, htmlOf(report));
  await writeFile(`${path}.json`, `${JSON.stringify(report, undefined, 2)}\n`);
  console.log(`\n${summaryOf(report)}\nThe report is in ${path}.html and ${path}.json.`);
  if (report.result === 'failed') process.exitCode = 1;
}

export function addCertify(mx: Command): void {
  mx.command('certify')
    .description("Test a participant's gateway in a sandbox, and write a report. It moves the sandbox's clock.")
    .argument('<CODE>', "the participant's code", checked(participantCode))
    .option('--out <DIR>', 'where to write the report', '.')
    .option('--timeout <SECONDS>', 'the real time allowed for each acknowledgement or answer', seconds, 30)
    .option('--numbers <LIST>', 'numbers that it may give up, with commas (default: some from the plan)', numberList)
    .option('--reject <NUMBER>', 'a number whose port its system will reject', checked(phoneNumber))
    .addOption(
      new Option('--recipient <HOW>', 'prompt: the sandbox sends a 1001 in its name; wait: its own system does')
        .choices(['skip', 'prompt', 'wait'])
        .default('skip'),
    )
    .option('--wait <SECONDS>', 'how long to wait for that 1001', seconds, 600)
    .addOption(hubOption())
    .action(certifyCommand);
}
