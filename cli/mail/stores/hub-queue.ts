import { hostname } from 'node:os';
import { resolve } from 'node:path';
import type * as z from 'zod';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import {
  MAX_QUEUED_AT_ONCE,
  type queueExportSchema,
  type queueOutcomesSchema,
} from '../../../shared/mail/stores/hub/wire.ts';
import { digestOf, type Mail, type Report } from '../../../shared/mail/stores/record.ts';
import { chunksOf } from '../../../shared/platform/batches.ts';
import { CommandError, type Api } from '../../api.ts';
import { carry } from './hub-sink.ts';
import { fetchOffered } from './hub-source.ts';
import type { Sink, Source } from './transfer.ts';

type Outcomes = z.output<typeof queueOutcomesSchema>;
type Exported = z.output<typeof queueExportSchema>;
export type Deliveries = Record<Outcomes['recipients'][number]['outcome'], number>;

/** Takes over a queue. Each recipient of each message is counted by what became of it. */
export function queueSink(admin: Api, relay: boolean, report: Report): Sink & { deliveries: Deliveries } {
  const [counts, deliveries] = [
    { added: 0, known: 0 },
    { delivered: 0, queued: 0, held: 0, known: 0, left: 0 },
  ];
  return {
    counts,
    deliveries,
    open: async () => ({
      async add({ place, identity, bytes, receivedAt, sender, extras, queued }, note) {
        const { recipients, isHeld, spooled } = queued!;
        if (recipients.length === 0) note('Every recipient has it already.');
        if (
          spooled?.recipients.some(
            ({ fields }) => fields && !/^ {2}0,0 {2}0,-?\d+#3$/.test(fields) && fields.endsWith('#3'),
          )
        )
          note("A recipient's wishes for delivery notices were lost.");
        for (const from of new Set(recipients.map(({ errorsTo }) => errorsTo ?? sender))) {
          const addresses = recipients
            .filter(({ errorsTo }) => (errorsTo ?? sender) === from)
            .map(({ address }) => address);
          for (const chunk of chunksOf(addresses, MAX_QUEUED_AT_ONCE)) {
            const envelope = {
              key: digestOf(identity),
              sender: from,
              recipients: chunk,
              receivedAt,
              held: isHeld,
              relay,
            };
            const content = await carry(admin, bytes);
            const answer = await orFault<Outcomes>(
              admin,
              '/mail/queue-imports',
              { ...envelope, extras, content },
              place,
              report,
            );
            for (const { address, outcome, cause } of answer?.recipients ?? []) {
              deliveries[outcome]++;
              if (cause) report.fault(place, `It was not taken over for ${address}. ${cause}`);
            }
          }
        }
      },
    }),
  };
}

/** A refusal concerns one message, so the rest go on. */
async function orFault<T>(
  admin: Api,
  path: string,
  body: unknown,
  place: string,
  report: Report,
): Promise<T | undefined> {
  const headers = { authorization: `Bearer ${admin.secret}`, 'content-type': 'application/json' };
  const response = await admin.reach(admin.url + path, { method: 'POST', headers, body: JSON.stringify(body) });
  if (response.ok) return (await response.json()) as T;
  const problem = (await response.json().catch(() => undefined)) as { detail?: string } | undefined;
  const cause = problem?.detail ?? `The hub answered ${response.status} ${response.statusText}.`;
  if (![400, 404, 409, 413].includes(response.status)) throw new CommandError(cause);
  return void report.fault(place, cause);
}

/** Each message is held before it is given, and is marked as written once its taker asks for the next. */
export async function queueSource(admin: Api, path: string, again: boolean, report: Report): Promise<Source> {
  const spool = digestOf(hostname(), resolve(path));
  const listed: { id: string; size: number }[] = [];
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: { messages: typeof listed; next?: string } = await admin.call(
      'GET',
      `/mail/queue${after && `?after=${after}`}`,
    );
    listed.push(...page.messages.map(({ id, size }) => ({ id, size })));
    after = page.next;
  }
  async function* read(): AsyncGenerator<Mail> {
    for (const { id } of listed) {
      const [place, route] = [`queued mail ${id}`, `/mail/queue-exports/${id}`];
      const { outcome, mail } = (await orFault<Exported>(admin, route, { spool, again }, place, report)) ?? {};
      if (outcome === 'written')
        report.note(place, 'A spool has had it already, so it was left out. --again takes it all the same.');
      if (outcome === 'elsewhere')
        report.fault(place, 'An export to another spool stopped at it. Finish that one, or add --again.');
      if (!mail) continue;
      const { content, wasHeld, recipients, ...facts } = mail;
      const queued = { id, recipients: recipients.map((address) => ({ address })), isHeld: wasHeld };
      yield {
        ...facts,
        place,
        identity: `portico queue ${id}`,
        flags: '',
        queued,
        bytes: await fetchOffered(admin, content),
      };
      await admin.call('POST', `${route}/written`, { spool });
    }
  }
  return { folders: [{ name: INBOX, size: listed.reduce((sum, { size }) => sum + size, 0), read }] };
}
