import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAIL_PORT_NAMES, type MailPorts } from '../server/endpoint.ts';
import { serve } from '../server/serve.ts';
import { createClient, unwrap, type AnswerOf, type BodyOf, type Client } from './client.ts';
import { addBlockHolders, addMailboxes, addOrganisations, addParticipants, addProviders } from './sandbox-parties.ts';

export interface NumberBlock {
  readonly from: string;
  readonly to: string;
  readonly service?: 'mobile' | 'fixed' | 'non-geographic';
}

/** `numbers` is its part of the numbering plan, where `service` is by default `mobile`. */
type WithNumbers<Body> = Body & { readonly numbers?: readonly NumberBlock[] };

/** Mexico's participant, as `PUT /mx/participants/{code}` takes it. */
export type SandboxParticipant = BodyOf<'PUT /mx/participants/{code}'> & {
  /** Its part of the numbering plan. `service` is by default `fixed` for a fixed carrier, and else `mobile`. */
  readonly numbers?: readonly NumberBlock[];
  /** Has the sandbox take its turns. `{}` accepts every request, and schedules every port. */
  readonly simulate?: BodyOf<'PUT /sandbox/mx/simulators/{code}'>;
};

export interface SandboxOptions<
  Code extends string = never,
  Abbreviation extends string = never,
  Pt extends string = never,
  Se extends string = never,
  Pl extends string = never,
  Uk extends string = never,
  Address extends string = never,
  De extends string = never,
> {
  /** Where the clock starts. @default '2026-03-03T11:00:00-06:00', a Tuesday within Mexico's working hours */
  readonly clock?: string | Date;
  /** Mexico's participants, by code. */
  readonly mx?: Readonly<Record<Code, SandboxParticipant>>;
  /** Portugal's providers, by code. */
  readonly pt?: Readonly<Record<Pt, WithNumbers<BodyOf<'PUT /pt/participants/{code}'>>>>;
  /** Sweden's users, by identity. */
  readonly se?: Readonly<Record<Se, WithNumbers<BodyOf<'PUT /se/participants/{code}'>>>>;
  /** Poland's operators, by id. */
  readonly pl?: Readonly<Record<Pl, WithNumbers<BodyOf<'PUT /pl/participants/{code}'>>>>;
  /** The UK's providers, by code. */
  readonly uk?: Readonly<Record<Uk, BodyOf<'PUT /uk/participants/{code}'>>>;
  /** The German operators that the node hosts, by porting id. */
  readonly de?: Readonly<Record<De, WithNumbers<Omit<BodyOf<'PUT /de/participants/{code}'>, 'kind'>>>>;
  /** The device registry's organisations, by abbreviation. */
  readonly devices?: Readonly<Record<Abbreviation, BodyOf<'PUT /devices/organisations/{ABBR}'>>>;
  /** Mailboxes, by address. Each one's secret is also its password. */
  readonly mail?: Readonly<Record<Address, BodyOf<'PUT /mail/mailboxes/{address}'>>>;
  /** The hub's log goes to the console. @default 'error' */
  readonly logLevel?: 'debug' | 'info' | 'warn' | 'error' | 'silent';
}

export interface SandboxParty {
  readonly secret: string;
  readonly client: Client;
}

export interface Sandbox<
  Code extends string = never,
  Abbreviation extends string = never,
  Pt extends string = never,
  Se extends string = never,
  Pl extends string = never,
  Uk extends string = never,
  Address extends string = never,
  De extends string = never,
> {
  readonly url: string;
  readonly adminToken: string;
  readonly sftpPort: number;
  /** The handset configuration server, and the certificates of the authorities that sign for it and for mail. */
  readonly spdcUrl: string;
  readonly caFile: string;
  /** Where Sweden's frames go over TLS, and the certificate of the authority that signs for it. */
  readonly sePort: number;
  readonly seCaFile: string;
  /** Poland's web service, over mutual TLS. */
  readonly plUrl: string;
  /** Mail. The second of each pair, and docomo's IMAP, start with TLS. */
  readonly smtpPort: number;
  readonly smtpsPort: number;
  readonly imapPort: number;
  readonly imapsPort: number;
  readonly pop3Port: number;
  readonly pop3sPort: number;
  readonly docomoPort: number;
  readonly admin: Client;
  readonly mx: Readonly<Record<Code, SandboxParty>>;
  readonly pt: Readonly<Record<Pt, SandboxParty>>;
  readonly se: Readonly<Record<Se, SandboxParty>>;
  readonly pl: Readonly<Record<Pl, SandboxParty>>;
  readonly uk: Readonly<Record<Uk, SandboxParty>>;
  readonly de: Readonly<Record<De, SandboxParty>>;
  readonly devices: Readonly<Record<Abbreviation, SandboxParty>>;
  readonly mail: Readonly<Record<Address, SandboxParty>>;
  /** The sandbox's time, which stands still until it is moved. */
  now(): Promise<Date>;
  /** Finishes all work that is due now, but for calls to gateways. */
  settle(): Promise<void>;
  /** Moves to an instant or by a span, and runs each timer and job on the way. @returns the new time */
  moveClock(
    to:
      | string
      | Date
      | { readonly days?: number; readonly hours?: number; readonly minutes?: number; readonly seconds?: number },
  ): Promise<Date>;
  /** Settles, and gives the text messages sent to a number, oldest first. */
  sms(number: string): Promise<AnswerOf<'GET /sandbox/sms'>['messages']>;
  /** Stops the hub and removes its data. It may be called again. */
  close(): Promise<void>;
}

function instantOf(given: string | Date): Date {
  const instant = new Date(given);
  // Without an offset, a test would depend on its machine's time zone.
  if (Number.isNaN(instant.getTime()) || (typeof given === 'string' && !/T.*(Z|[+-]\d\d:\d\d)$/.test(given)))
    throw new RangeError(`${String(given)} is not an instant with an offset, such as 2026-03-03T11:00:00-06:00.`);
  return instant;
}

function controlsOf(admin: Client): Pick<Sandbox, 'now' | 'settle' | 'moveClock' | 'sms'> {
  const now = async (): Promise<Date> => new Date((await unwrap(admin.GET('/health'))).now);
  const settle = async (): Promise<void> => void (await unwrap(admin.POST('/sandbox/clock', { body: {} })));
  return {
    now,
    settle,
    async moveClock(move) {
      let to: Date;
      if (typeof move === 'string' || move instanceof Date) to = instantOf(move);
      else {
        const { days = 0, hours = 0, minutes = 0, seconds = 0 } = move;
        to = new Date((await now()).getTime() + (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000);
      }
      await unwrap(admin.POST('/sandbox/clock', { body: { to: to.toISOString() } }));
      return to;
    },
    async sms(to) {
      await settle();
      return (await unwrap(admin.GET('/sandbox/sms', { params: { query: { to } } }))).messages;
    },
  };
}

/**
 * Starts a whole hub in this process, on free ports of loopback, with its data in a temporary directory.
 * @example
 * const sandbox = await startSandbox({
 *   mx: {
 *     '101': { name: 'Donor', kind: 'mobile', numbers: [{ from: '5550000000', to: '5550009999' }], simulate: {} },
 *     '202': { name: 'Us', kind: 'mobile' },
 *   },
 * });
 * await sandbox.moveClock({ hours: 2 });
 * await sandbox.close();
 */
export async function startSandbox<
  Code extends string = never,
  Abbreviation extends string = never,
  Pt extends string = never,
  Se extends string = never,
  Pl extends string = never,
  Uk extends string = never,
  Address extends string = never,
  De extends string = never,
>(
  options: SandboxOptions<Code, Abbreviation, Pt, Se, Pl, Uk, Address, De> = {},
): Promise<Sandbox<Code, Abbreviation, Pt, Se, Pl, Uk, Address, De>> {
  const clock = instantOf(options.clock ?? '2026-03-03T11:00:00-06:00').getTime();
  const data = await mkdtemp(join(tmpdir(), 'portico-sandbox-'));
  const starting = serve({ data, port: 0, clock, logLevel: options.logLevel ?? 'error' });
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= starting.then((hub) => hub.close()).finally(() => rm(data, { recursive: true, force: true })));
  try {
    const hub = await starting;
    const { url, adminToken, sftpPort, spdcUrl, caFile, sePort, seCaFile, plUrl } = hub;
    const admin = createClient({ url, secret: adminToken });
    const partiesOf = <K extends string>(secrets: ReadonlyMap<string, string>): Record<K, SandboxParty> =>
      Object.fromEntries(
        [...secrets].map(([id, secret]) => [id, { secret, client: createClient({ url, secret }) }]),
      ) as Record<K, SandboxParty>;
    const mx = partiesOf<Code>(await addParticipants(admin, url, options.mx ?? {}));
    const pt = partiesOf<Pt>(await addBlockHolders(admin, url, 'pt', options.pt ?? {}));
    const se = partiesOf<Se>(await addBlockHolders(admin, url, 'se', options.se ?? {}));
    const pl = partiesOf<Pl>(await addBlockHolders(admin, url, 'pl', options.pl ?? {}));
    const uk = partiesOf<Uk>(await addProviders(admin, options.uk ?? {}));
    const hosted = Object.entries<object>(options.de ?? {}).map(
      ([code, one]) => [code, { ...one, kind: 'hosted' }] as const,
    );
    const de = partiesOf<De>(await addBlockHolders(admin, url, 'de', Object.fromEntries<object>(hosted)));
    const devices = partiesOf<Abbreviation>(await addOrganisations(admin, options.devices ?? {}));
    const mail = partiesOf<Address>(await addMailboxes(admin, options.mail ?? {}));
    const mailPorts = Object.fromEntries(MAIL_PORT_NAMES.map((name) => [name, hub[name]])) as Required<MailPorts>;
    const listeners = { url, sftpPort, spdcUrl: spdcUrl!, caFile: caFile!, sePort: sePort!, seCaFile: seCaFile! };
    return {
      ...listeners,
      ...mailPorts,
      plUrl: plUrl!,
      adminToken,
      admin,
      mx,
      pt,
      se,
      pl,
      uk,
      de,
      devices,
      mail,
      ...controlsOf(admin),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
