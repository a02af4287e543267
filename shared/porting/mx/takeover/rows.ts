import * as z from 'zod';
import { countOf } from '../../number-ranges.ts';
import { PARTICIPANT_KINDS } from '../reference/participants.ts';
import * as field from '../wire/fields.ts';

// What the command sends to the hub, once it has read another hub's files.

const { participantCode: code, phoneNumber } = field;

/** How many rows one request may hold, so that it ends well within a route's time. */
export const BATCH_ROWS = { numbers: 2500, participants: 90, associations: 90, ports: 100 } as const;
export type Subject = keyof typeof BATCH_ROWS;

export const participantRow = z.strictObject({
  code,
  name: field.text(200).trim().min(1),
  kind: z.enum(PARTICIPANT_KINDS),
});

export const associationRow = z.strictObject({ ida: code, cr: code });

export const portRow = z.strictObject({
  portId: field.portId,
  folioId: field.folioId,
  state: z.enum(['PORT_SCHEDULED', 'PORTED']),
  portType: field.portType.exclude([field.PORT_TYPES.addition]),
  subscriberType: field.subscriberType,
  recovery: field.flag,
  parties: z.strictObject({ RIDA: code, RCR: code, DIDA: code, DCR: code }),
  execution: z.iso.date(),
  numbers: z.array(z.strictObject({ from: phoneNumber, to: phoneNumber })).min(1),
});

export type ParticipantRow = z.output<typeof participantRow>;
export type AssociationRow = z.output<typeof associationRow>;
export type PortRow = z.output<typeof portRow>;

export const numbersInPorts = (ports: readonly PortRow[]): number =>
  ports.reduce((sum, { numbers }) => sum + Math.max(0, countOf(numbers)), 0);

export const rowOutcome = z.object({
  outcome: z.enum(['imported', 'unchanged', 'superseded', 'refused']),
  cause: z.string().optional(),
  remark: z.enum(['outside-plan', 'on-assignee-network']).optional(),
});
export type RowOutcome = z.output<typeof rowOutcome>;

export const IMPORTED: RowOutcome = { outcome: 'imported' };
export const UNCHANGED: RowOutcome = { outcome: 'unchanged' };
export const refused = (cause: string): RowOutcome => ({ outcome: 'refused', cause });

/** Names the first of these roles whose code is no participant's. */
export function strangerFault(
  roles: Readonly<Record<string, string>>,
  participants: { has(code: string): boolean },
): string | undefined {
  for (const role in roles) {
    if (!participants.has(roles[role]!))
      return `${role} ${roles[role]} is not a participant. Add it, and import again.`;
  }
  return undefined;
}
