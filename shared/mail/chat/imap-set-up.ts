import type { ImapAttribute, ImapFlow, ImapResponse } from 'imapflow';
import { Problem } from '../../platform/http/problem.ts';
import { decodeFolderName } from '../mime/utf7.ts';
import type { Shelf } from './account.ts';
import { BLOCKED, COI_ROOT } from './sorting.ts';

export type Folders = Readonly<Record<Shelf | 'blocked', string>>;

export const failure = (what: string, error?: unknown): Problem => {
  const { responseText, message } = (error ?? {}) as { responseText?: string; message?: string };
  return new Problem(502, `${what}${message ? `: ${responseText ?? message}` : '.'}`);
};

/** imapflow gives false for a refusal. */
export async function demand<T>(what: string, result: Promise<T | false | undefined>): Promise<T> {
  const value = await result.catch((error) => Promise.reject(failure(`The IMAP server did not ${what}`, error)));
  if (value === false || value === undefined) throw failure(`The IMAP server did not ${what}`);
  return value;
}

interface RawCommands {
  exec(
    command: string,
    attributes: ImapAttribute[],
    options: { untagged: Record<string, (line: ImapResponse) => Promise<void>> },
  ): Promise<{ next(): void }>;
}

/** "Checking for Server Side COI Support". Gives the folders' root, or undefined if the client has to do the filing. */
export async function enable(imap: ImapFlow): Promise<string | undefined> {
  if (!imap.capabilities.has('COI')) return undefined;
  let root = COI_ROOT;
  const COI = async ({ attributes = [] }: ImapResponse): Promise<void> => {
    const [name, value] = attributes.map((one) => String((one as { value?: string | Buffer } | null)?.value ?? ''));
    if (name?.toUpperCase() === 'MAILBOX-ROOT' && value) root = decodeFolderName(value) ?? value;
  };
  // The library's own ENABLE drops the lines that it does not know.
  const enabling = (imap as unknown as RawCommands).exec('ENABLE', [{ type: 'ATOM', value: 'COI' }], {
    untagged: { COI },
  });
  (await demand('enable COI', enabling)).next();
  return root;
}

/** "Folders". One that another client made under the specification's other spelling is used as it is. */
export async function foldersOf(imap: ImapFlow, root: string): Promise<Folders> {
  const { prefix = '', delimiter } = imap.namespace ?? {};
  const listed = await imap.list();
  const pathOf = (name: string): string => (name.startsWith(prefix) ? name : prefix + name);
  const below = (name: string): string => root + (delimiter ?? listed[0]?.delimiter ?? '/') + name;
  async function folder(...names: [string, ...string[]]): Promise<string> {
    const found = names.map(pathOf).find((path) => listed.some((one) => one.path === path));
    return found ?? (await demand(`make the folder ${names[0]}`, imap.mailboxCreate(pathOf(names[0])))).path;
  }
  return {
    chats: await folder(below('CHATS'), below('CHAT')),
    contacts: await folder(below('CONTACTS')),
    blocked: await folder(BLOCKED, 'Blocked'),
  };
}
