import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as z from 'zod';
import type { Input, Operation } from '../../../shared/mail/chat/client/operation.ts';
import type { operations } from '../../../shared/mail/chat/client/operations.ts';
import type { Server } from '../../../shared/mail/chat/imap-account.ts';
import { Problem, validated } from '../../../shared/platform/http/problem.ts';
import { MAX_ANSWER_BYTES } from '../../../shared/platform/http/route.ts';
import { Api, CommandError, findHub } from '../../api.ts';

type Operations = typeof operations;
export type AnswerOf<N extends keyof Operations> = z.input<Operations[N]['description']['answer']>;

interface Given {
  readonly params?: Readonly<Record<string, string>>;
  readonly query?: Readonly<Record<string, string | number | undefined>>;
  readonly body?: object;
}

/** Chat as one mailbox, on the hub or anywhere else. */
export interface Session {
  run<N extends keyof Operations>(name: N, given?: Given): Promise<AnswerOf<N>>;
  file(id: string): Promise<Buffer>;
  close(): Promise<void>;
}

export interface AccountFlags {
  readonly data?: string;
  readonly passwordFile?: string;
  readonly address?: string;
  readonly login?: string;
  readonly imap?: string;
  readonly smtp?: string;
  readonly ca?: string;
}

const PASSWORD = 'PORTICO_MAIL_PASSWORD';
const NO_PASSWORD = `Give the mailbox's password in ${PASSWORD} or by --password-file.`;
const PORTS: Readonly<Record<string, number>> = { imap: 143, imaps: 993, smtp: 587, smtps: 465 };
const RETRY_MS = 1000;
const MOST_TRIES = 100;

const load = (): Promise<typeof import('../../../shared/mail/chat/client/operations.ts')> =>
  import('../../../shared/mail/chat/client/operations.ts');

/** Only loopback is spared TLS. */
function serverAt(protocol: 'imap' | 'smtp', text: string): Server {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const scheme = url?.protocol.slice(0, -1) ?? '';
  if (!url?.hostname || ![protocol, `${protocol}s`].includes(scheme))
    throw new CommandError(
      `--${protocol} must be ${protocol}s://HOST[:PORT], or ${protocol}://HOST[:PORT] for STARTTLS.`,
    );
  if (url.username || url.password)
    throw new CommandError(`--${protocol} takes no login. Use --login, and ${PASSWORD}.`);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const isLoopback = /^(localhost|127(\.\d+){3}|::1)$/.test(host);
  return {
    host,
    port: Number(url.port || PORTS[scheme]),
    tls: scheme !== protocol ? 'implicit' : isLoopback ? 'none' : 'starttls',
  };
}

function onHub(api: Api): Session {
  async function call(method: string, path: string, body?: object): Promise<Response> {
    const headers = { authorization: `Bearer ${api.secret}`, 'content-type': 'application/json' };
    for (let tries = 1; ; tries++) {
      const response = await api.reach(api.url + path, { method, headers, body: JSON.stringify(body) });
      if (response.ok) return response;
      const { detail, left } = (await response.json().catch(() => ({}))) as { detail?: string; left?: number };
      if (left === undefined || tries === MOST_TRIES)
        throw new CommandError(detail ?? `The hub answered ${response.status}.`);
      console.error(`Reading the mailbox: ${left} messages are left.`);
      await sleep(RETRY_MS);
    }
  }
  return {
    async run(name, { params = {}, query = {}, body } = {}) {
      const [method = '', route = ''] = (await load()).operations[name].description.key.split(' ');
      const path = route.replace(/\{(\w+)\}/, (_, param: string) => encodeURIComponent(params[param] ?? ''));
      const search = new URLSearchParams(
        Object.entries(query).flatMap(([key, value]): [string, string][] =>
          value === undefined ? [] : [[key, `${value}`]],
        ),
      );
      return (await call(method, `${path}?${search.toString()}`, body)).json() as never;
    },
    async file(id) {
      const pieces: Buffer[] = [];
      do {
        const response = await call('GET', `/mail/chat/files/${encodeURIComponent(id)}?piece=${pieces.length}`);
        pieces.push(Buffer.from(await response.arrayBuffer()));
      } while (pieces.at(-1)!.length === MAX_ANSWER_BYTES);
      return Buffer.concat(pieces);
    },
    close: () => Promise.resolve(),
  };
}

const asCommandError = (error: Error): Promise<never> =>
  Promise.reject(error instanceof Problem ? new CommandError(error.message) : error);

async function onAccount(
  { address, login, imap = '', smtp, ca }: AccountFlags,
  password: string | undefined,
): Promise<Session> {
  const [{ operations, fileIn }, { Chat }, inputs, { ImapAccount }] = await Promise.all([
    load(),
    import('../../../shared/mail/chat/client/chat.ts'),
    import('../../../shared/mail/chat/client/inputs.ts'),
    import('../../../shared/mail/chat/imap-account.ts'),
  ]);
  const own = inputs.address.safeParse(address).data;
  if (!own) throw new CommandError('--imap needs --address, such as ops@example.org.');
  if (!password) throw new CommandError(NO_PASSWORD);
  const account = await ImapAccount.open({
    ...{ address: own, login: login ?? own, password, imap: serverAt('imap', imap) },
    smtp: smtp === undefined ? undefined : serverAt('smtp', smtp),
    ca: ca && (await readFile(ca, 'utf8')),
  }).catch(asCommandError);

  async function perform(operation: Operation, given: Given): Promise<unknown> {
    const parts = (['params', 'query', 'body'] as const).map((part) => {
      const schema = operation.description[part];
      return [part, schema && validated(schema, JSON.parse(JSON.stringify(given[part] ?? {})), 'The input')];
    });
    return operation.perform(account, Object.fromEntries(parts) as Input);
  }
  return {
    run: (name, given = {}) => perform(operations[name], given).catch(asCommandError) as never,
    file: (id) =>
      Chat.open(account)
        .then((chat) => fileIn(chat, id))
        .then(({ content }) => content, asCommandError),
    close: () => account.close(),
  };
}

export async function openSession(flags: AccountFlags): Promise<Session> {
  const { passwordFile, data } = flags;
  const password = passwordFile ? (await readFile(passwordFile, 'utf8')).replace(/\r?\n$/, '') : process.env[PASSWORD];
  if (flags.imap !== undefined) return onAccount(flags, password);
  const stray = (['address', 'login', 'smtp', 'ca'] as const).find((name) => flags[name] !== undefined);
  if (stray) throw new CommandError(`--${stray} goes with --imap. On the hub, the password says whose mailbox it is.`);
  // The data directory has only the administrator's token.
  if (data !== undefined && !password) throw new CommandError(NO_PASSWORD);
  return onHub(await findHub(data, password));
}
