import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../api.ts';
import type { PasswordSource } from './handset/conversation.ts';

const POLL_MS = 100;
const PATIENCE_MS = 15_000;

/** The inbox keeps a binary message in hexadecimal, its header first. This header addresses a port. */
const PORT_MESSAGE = /^060504([\da-f]{4})[\da-f]{4}((?:[\da-f]{2})*)$/;

export interface ReceivedSms {
  /** Absent for a message that the user sees. */
  readonly port?: number;
  readonly text: string;
}

function decode({ text }: { text: string }): ReceivedSms {
  const [, port, data = ''] = PORT_MESSAGE.exec(text) ?? [];
  if (!port) return { text };
  return { port: parseInt(port, 16), text: new TextDecoder('utf-16be').decode(Buffer.from(data, 'hex')) };
}

/** Oldest first. */
export async function readInbox(hub: Api, digits: string): Promise<ReceivedSms[]> {
  const { messages } = await hub.call<{ messages: { text: string }[] }>('GET', `/sandbox/sms?to=${digits}`);
  return messages.map(decode);
}

function passwordIn({ port, text }: ReceivedSms, isVisible: boolean): string | undefined {
  if (isVisible) return port === undefined ? /\b\d{4,8}\b/.exec(text)?.[0] : undefined;
  return port !== undefined && /^\w{1,8}$/.test(text) ? text : undefined;
}

/** Takes passwords from the messages that a sandbox sends to a number from now on. */
export async function inboxPasswords(hub: Api, digits: string): Promise<PasswordSource> {
  let seen = (await readInbox(hub, digits)).length;
  return async ({ isVisible, isRetry }) => {
    if (isRetry) return undefined;
    for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt; await sleep(POLL_MS)) {
      const fresh = (await readInbox(hub, digits)).slice(seen);
      seen += fresh.length;
      const password = fresh.map((sms) => passwordIn(sms, isVisible)).findLast(Boolean);
      if (password) return password;
    }
    return undefined;
  };
}
