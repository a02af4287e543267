import { once } from 'node:events';
import type { Socket } from 'node:net';

/** An atom or a string as wire text, NIL, or a parenthesised list. */
export type Value = string | null | Value[];

/** So light that a server's time is what gets measured: it only collects a reply, which `fetchedIn` parses later. */
export class ImapClient {
  readonly #socket: Socket;
  #commands = 0;

  private constructor(socket: Socket) {
    this.#socket = socket.setNoDelay();
  }

  static async logIn(socket: Socket, user: string, password: string): Promise<ImapClient> {
    await once(socket, 'data');
    const client = new ImapClient(socket);
    await client.ok(`LOGIN "${user}" "${password}"`);
    return client;
  }

  /** The whole reply as wire text, and its last line's OK, NO or BAD. */
  send(command: string): Promise<{ status: string; text: string }> {
    const tag = `q${++this.#commands}z`;
    const lastLine = new RegExp(`\\n${tag} (OK|NO|BAD) [^\\n]*\\n$`);
    const chunks: Buffer[] = [];
    let tail = '\n';
    return new Promise((resolve, reject) => {
      const closed = (): void => reject(new Error(`The server hung up after ${command.slice(0, 80)}: ${tail}`));
      const read = (chunk: Buffer): void => {
        chunks.push(chunk);
        tail = tail.slice(-500) + chunk.subarray(-500).toString('latin1');
        const status = lastLine.exec(tail)?.[1];
        if (!status) return;
        this.#socket.off('data', read).off('close', closed);
        resolve({ status, text: Buffer.concat(chunks).toString('latin1') });
      };
      this.#socket.on('data', read).once('close', closed).write(`${tag} ${command}\r\n`, 'latin1');
    });
  }

  async ok(command: string): Promise<string> {
    const { status, text } = await this.send(command);
    if (status !== 'OK') throw new Error(`${command.slice(0, 80)}: ${text.slice(-200)}`);
    return text;
  }

  /** Each message's items by name. */
  async fetch(set: string, items: string): Promise<Record<string, Value>[]> {
    return fetchedIn(await this.ok(`FETCH ${set} (${items})`));
  }

  close(): void {
    this.#socket.destroy();
  }
}

export const literal = (bytes: Buffer): string => `{${bytes.length}+}\r\n${bytes.toString('latin1')}`;

/** It throws at whatever RFC 3501's grammar forbids in a string, an atom or the nesting of lists. */
export function valuesIn(text: string, from = 0): { values: Value[]; end: number } {
  const token = / ?(?:([()])|"((?:[ !#-[\]-~\t]|\\["\\])*)"|\{(\d+)\}\r\n|((?:[\w\\$.<>/+=-]|\[[^\]]*\])+))/y;
  const open: Value[][] = [[]];
  for (token.lastIndex = from; token.lastIndex < text.length && text[token.lastIndex] !== '\r';) {
    const at = token.lastIndex;
    const [found, bracket, quoted, length, atom] = token.exec(text) ?? [];
    if (!found || (bracket === ')' && open.length === 1)) throw new Error(`Not IMAP: ${text.slice(at, at + 80)}`);
    const list = open.at(-1)!;
    if (bracket === '(') list.push(open[open.push([]) - 1]!);
    else if (bracket) open.pop();
    else if (length) list.push(text.slice(token.lastIndex, (token.lastIndex += Number(length))));
    else list.push(quoted?.replace(/\\(.)/g, '$1') ?? (atom === 'NIL' ? null : atom!));
  }
  if (open.length > 1) throw new Error('Not IMAP: a list does not close.');
  return { values: open[0]!, end: token.lastIndex };
}

export function fetchedIn(reply: string): Record<string, Value>[] {
  const messages = [];
  const start = /^\* \d+ FETCH /gm;
  while (start.test(reply)) {
    const { values, end } = valuesIn(reply, start.lastIndex);
    const [items, message] = [values[0] as Value[], {} as Record<string, Value>];
    for (let at = 0; at < items.length; at += 2) message[items[at] as string] = items[at + 1] as Value;
    messages.push(message);
    start.lastIndex = end;
  }
  return messages;
}
