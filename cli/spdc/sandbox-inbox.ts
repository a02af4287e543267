import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../api.ts';
import type { PasswordSource } from './handset/conversation.ts';

const POLL_MS = 100;
const PATIENCE_MS = 15_000;

export interface ReceivedSms {
  /** Absent for a message that the user sees. */
  readonly port?: number;
  readonly text: string;
}

/** Oldest first. */
export async function readInbox(hub: Api, digits: string): Promise<ReceivedSms[]> {
  const { messages } = await hub.call<{ messages: ReceivedSms[] }>('GET', `/sandbox/sms?to=${digits}`);
  return messages;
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
