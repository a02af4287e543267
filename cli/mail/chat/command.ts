import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { CommandError, figure, sizeOf } from '../../api.ts';
import type { Output } from '../../daily/command.ts';
import { jsonText } from '../../daily/print.ts';
import { sentText } from './print.ts';
import { openSession, type AccountFlags, type AnswerOf, type Session } from './session.ts';

/** Runs a command as the mailbox that `portico mail chat`'s own options name. */
export function chatting<Flags, Args extends unknown[]>(
  command: Command,
  run: (session: Session, flags: Flags, ...args: Args) => Promise<Output>,
): void {
  command.action(async () => {
    const account = command.optsWithGlobals<AccountFlags & { json?: boolean }>();
    const session = await openSession(account);
    const output = await run(session, command.opts() as Flags, ...(command.processedArgs as Args)).finally(() =>
      session.close(),
    );
    console.log(account.json ? jsonText(output.json) : output.text);
  });
}

export const shown = async <T>(answer: Promise<T>, text: string | ((answer: T) => string)): Promise<Output> => {
  const json = await answer;
  return { json, text: typeof text === 'string' ? text : text(json) };
};

export const sent = (answer: Promise<AnswerOf<'say'>>): Promise<Output> => shown(answer, sentText);

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** A file as the API takes it. */
export async function uploadOf(path: string): Promise<{ name: string; type: string; data: string }> {
  const [size, { MAX_UPLOAD_BYTES }] = [await sizeOf(path), await import('../../../shared/mail/chat/client/inputs.ts')];
  if (size > MAX_UPLOAD_BYTES)
    throw new CommandError(`${path} has ${figure(size)} bytes, and chat sends ${figure(MAX_UPLOAD_BYTES)} at most.`);
  const { default: libmime } = await import('libmime');
  return { name: basename(path), type: libmime.detectMimeType(basename(path)), data: await readFile(path, 'base64') };
}

/** `--no-photo` gives false, which removes it. */
export const pictureOf = async (path: string | false | undefined): Promise<object | null | undefined> =>
  path === false ? null : path === undefined ? undefined : uploadOf(path);
