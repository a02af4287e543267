import * as z from 'zod';
import type { Attachment } from '../../../shared/platform/attachments.ts';
import type { Instant } from '../../../shared/platform/time/instant.ts';
import { HUB, type Case, type Dossier } from '../../../shared/porting/case.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { FlowTables } from '../../../shared/porting/flow-tables.ts';
import { answeredAt, type RollCall } from '../../../shared/porting/roll-call.ts';
import type { Particulars } from '../definition.ts';

const range = z.object({ from: z.string(), to: z.string() });
export const attachmentSchema = z.object({ name: z.string(), bytes: z.int(), url: z.string() });

export const caseSchema = z.object({
  portId: z.string(),
  process: z.string(),
  state: z.string(),
  parties: z.record(z.string(), z.string()),
  awaits: z
    .string()
    .optional()
    .meta({ description: "Whose turn it is: a participant's code, `reviewer` or `hub`. Absent at rest" }),
  numbers: z.array(range),
  folioId: z.string().optional(),
  request: z
    .record(z.string(), z.string())
    .optional()
    .meta({ description: "What a port's request said beyond its numbers and parties, by the message's own names" }),
  executionDate: z.string().optional(),
  deadlines: z.record(z.string(), z.string()),
  overdueSince: z.string().optional(),
  rejection: z
    .object({
      code: z.string().optional(),
      ranges: z.array(range.extend({ code: z.string() })).optional(),
      comments: z.string().optional(),
    })
    .optional(),
  reversal: z
    .object({
      origin: z.string(),
      numbers: z.array(range),
      comments: z.string().optional(),
      date: z.string().optional(),
    })
    .optional(),
  attachments: z.array(attachmentSchema).optional(),
  confirmations: z
    .record(z.string(), z.array(z.object({ party: z.string(), at: z.string().optional() })))
    .optional()
    .meta({ description: 'By the message that confirms a broadcast: who was asked for it, and when each sent it' }),
  related: z
    .array(z.string())
    .optional()
    .meta({ description: 'Cases that belong with it, such as the rest of its set' }),
  flags: z.array(z.string()).optional().meta({ description: 'What has gone wrong without ending the case' }),
  moves: z.array(z.string()).readonly().optional().meta({
    description:
      'The messages that make sense from the caller now, the due one first. Absent if all that the flow allows do',
  }),
  history: z.array(
    z.object({
      at: z.string(),
      event: z.string(),
      by: z.string(),
      state: z.string(),
      sent: z.array(z.object({ messageId: z.string(), to: z.array(z.string()) })),
    }),
  ),
});
export type CaseView = z.input<typeof caseSchema>;

export const attachmentView = (
  service: string,
  portId: string,
  { name, bytes, path }: Attachment,
): z.input<typeof attachmentSchema> => ({
  name,
  bytes,
  url: `/${service}/ports/${portId}/attachments/${encodeURIComponent(name)}?sha256=${path.slice(-64)}`,
});

/** Shows a country's cases: what the engine knows of any, with the particulars that only the country knows. */
export function caseViewer({
  zone,
  flows,
}: Country): (current: Case, history: Dossier['history'], particulars: Particulars) => CaseView {
  const tables = new FlowTables(flows);
  const optionally = (instant: Instant | undefined): string | undefined =>
    instant === undefined ? undefined : zone.iso(instant);
  const roll = (call: RollCall): { party: string; at?: string }[] =>
    call.asked.map((party) => ({ party, at: optionally(answeredAt(call, party)) }));

  function awaitedIn(current: Case): string | undefined {
    const { timers, signals } = tables.rowOf(current);
    const movesOn =
      Object.keys(current.deadlines).length > 0 ||
      Object.values({ ...timers, ...signals }).some((targets) => targets.some((to) => to !== current.state));
    return tables.turnIn(current) ?? (movesOn ? HUB : undefined);
  }

  return (current, history, { numbers, executionDate, limits, confirmations, related, flags, ...particulars }) => ({
    portId: current.id,
    process: current.flow,
    state: current.state,
    parties: current.parties,
    awaits: awaitedIn(current),
    numbers: numbers.map(({ from, to }) => ({ from, to })),
    executionDate: optionally(executionDate),
    deadlines: Object.fromEntries(
      Object.entries({ ...current.deadlines, ...limits }).flatMap(([name, at]) => (at ? [[name, zone.iso(at)]] : [])),
    ),
    ...particulars,
    confirmations:
      confirmations && Object.fromEntries(Object.entries(confirmations).map(([type, call]) => [type, roll(call)])),
    related: related?.length ? [...related] : undefined,
    flags: flags?.length ? [...flags] : undefined,
    history: history.map(({ at, event, actor, state, sent }) => ({
      at: zone.iso(at),
      event,
      by: actor,
      state,
      sent: sent.map(({ type, to }) => ({ messageId: type, to: [...to] })),
    })),
  });
}
