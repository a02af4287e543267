import { onTestFinished } from 'vitest';
import { Chat } from '../../../shared/mail/chat/client/chat.ts';
import { fileIn, operations } from '../../../shared/mail/chat/client/operations.ts';
import { ImapAccount, type AccountSettings } from '../../../shared/mail/chat/imap-account.ts';
import { Problem, validated } from '../../../shared/platform/http/problem.ts';
import { alone } from '../../support/alone.ts';
import { Client } from '../../support/client.ts';
import type { Home, RunningHub } from '../../support/home.ts';

const START = '2026-03-03T09:00:00Z';
export const [ANA, BEN, CY, DEE] = ['ana@alder.test', 'ben@birch.test', 'cy@cedar.test', 'dee@damson.test'];

/** One red pixel. */
export const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC';
export const picture = (name = 'mast.png') => ({ name, type: 'image/png', data: PNG });

/** Someone who chats. Paths are below /mail/chat/. */
export abstract class User {
  readonly address: string;

  constructor(address: string) {
    this.address = address;
  }

  abstract call(method: string, path: string, body?: object): Promise<{ status: number; json? }>;
  abstract file(id: string): Promise<Buffer>;

  async ok(method: string, path: string, body?: object) {
    const { status, json } = await this.call(method, path, body);
    if (status !== 200) throw new Error(`${method} ${path} answered ${status}: ${json?.detail}`);
    return json;
  }

  async say(to: string, said: string | object): Promise<string> {
    return (await this.ok('POST', `conversations/${to}/messages`, typeof said === 'string' ? { text: said } : said)).id;
  }

  conversation(id: string) {
    return this.ok('GET', `conversations/${id}`);
  }

  /** Oldest first. */
  async messages(id: string) {
    return (await this.ok('GET', `conversations/${id}/messages`)).messages.reverse();
  }

  async texts(id: string) {
    return (await this.messages(id)).map(({ text }) => text).filter(Boolean);
  }

  async group(name: string, members: string[], more = {}): Promise<string> {
    return (await this.ok('POST', 'groups', { name, members, ...more })).conversation;
  }

  /** All that this user is shown. */
  async everything() {
    const { conversations } = await this.ok('GET', 'conversations');
    const messages = [];
    for (const { id } of conversations) messages.push(await this.messages(id));
    return { conversations, messages, ...(await this.ok('GET', 'contacts')), profile: await this.ok('GET', 'profile') };
  }
}

export class HubUser extends User {
  readonly client: Client;

  constructor(address: string, client: Client) {
    super(address);
    this.client = client;
  }

  call(method: string, path: string, body?: object) {
    return this.client.call(method, `/mail/chat/${path}`, body);
  }

  async file(id: string) {
    const headers = { authorization: `Bearer ${this.client.secret}` };
    return Buffer.from(await (await fetch(`${this.client.url}/mail/chat/files/${id}`, { headers })).arrayBuffer());
  }
}

/** Each call is a new device, which knows only what IMAP gives it. */
export class ImapUser extends User {
  readonly settings: AccountSettings;
  readonly #settle: () => Promise<unknown>;

  /** @param settle waits until the mail that was sent has arrived */
  constructor(settings: AccountSettings, settle = async (): Promise<unknown> => undefined) {
    super(settings.address);
    this.settings = settings;
    this.#settle = settle;
  }

  async with<T>(work: (account: ImapAccount) => Promise<T>) {
    await this.#settle();
    const account = await ImapAccount.open(this.settings);
    return work(account).finally(() => account.close());
  }

  async call(method: string, path: string, body?: object) {
    for (const operation of Object.values(operations)) {
      const { key, ...schemas } = operation.description;
      const match = new RegExp(`^${key.replace(/\{(\w+)\}/, '(?<$1>[^/]+)')}$`).exec(`${method} /mail/chat/${path}`);
      if (!match) continue;
      try {
        const given = Object.entries({ params: { ...match.groups }, query: {}, body });
        const input = given.map(([part, value]) => [part, schemas[part] && validated(schemas[part], value, part)]);
        const answer = await this.with((account) => operation.perform(account, Object.fromEntries(input)));
        return { status: 200, json: JSON.parse(JSON.stringify(answer)) };
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        return { status: error.status, json: error.toJSON() };
      }
    }
    throw new Error(`Chat has no ${method} ${path}.`);
  }

  file(id: string) {
    return this.with(async (account) => (await fileIn(await Chat.open(account), id)).content);
  }
}

export const startChatHub = (home: Home) => alone(home, 'mail').startHub({ clock: START });

/** A sandbox with four mailboxes, for this test. */
export async function openChatHub(home: Home) {
  const hub = await startChatHub(home);
  onTestFinished(() => hub.close());
  return castOn(hub);
}

export async function castOn(hub: RunningHub) {
  const admin = new Client(hub.url, hub.adminToken);
  const user = async (address: string, settings = {}) =>
    new HubUser(address, new Client(hub.url, (await admin.ok('PUT', `/mail/mailboxes/${address}`, settings)).secret));
  const [ana, ben, cy, dee] = [await user(ANA), await user(BEN), await user(CY), await user(DEE)];
  const countsOf = async (address: string) =>
    Object.fromEntries((await admin.get(`/mail/mailboxes/${address}`)).folders.map((one) => [one.name, one.messages]));
  return { hub, admin, user, ana, ben, cy, dee, countsOf };
}
