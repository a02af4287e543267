import { BLOCK_CODES, type Block } from '../codec/blocks.ts';
import type { Attachment, ReadMail } from '../codec/read-mail.ts';
import { faultsOf, payloadName, readRecord, RECORD_BYTES, type RoutingRecord } from '../codec/record.ts';
import type { NamedBytes } from '../codec/write-mail.ts';
import type { Point } from '../parties.ts';
import { findPair, stemOf, type Finding } from './pair.ts';

const SERVING = {
  employers: { form: /^"?(\d{8})"?$/, name: 'BN', missing: 'C15', unknown: 'C19' },
  providers: { form: /^"?(\d{9})"?$/, name: 'IK', missing: 'C16', unknown: 'C20' },
  both: { form: /^"?(\d{8,9})"?$/, name: 'BN or IK', missing: 'C17', unknown: 'C21' },
} as const;

/** The subject tells who sent a delivery, since a provider may rewrite From. */
export const senderOf = ({ serves }: Point, { subject }: ReadMail): string | undefined =>
  SERVING[serves].form.exec(subject)?.[1];

export interface Circumstances {
  readonly isAdmitted: boolean;
  /** The recipients of all the hub's points. */
  readonly known: ReadonlySet<string>;
}

export interface Verdict {
  readonly isAccepted: boolean;
  readonly findings: readonly Finding[];
  readonly blocks: readonly Block[];
  /** As far as they could be told and decoded. */
  readonly record?: NamedBytes;
  readonly payload?: NamedBytes;
  readonly payloadName?: string;
  readonly fields?: RoutingRecord;
}

/** Check 7. */
function checkRecord(
  point: Point,
  known: Circumstances['known'],
  fields: RoutingRecord,
  sent: { sender?: string; name: string; size?: number },
): Finding[] {
  const { sender, name, size } = sent;
  const faults = [
    ...faultsOf(fields),
    stemOf(name) !== payloadName(fields).toUpperCase() && "procedure and transferNumber are not the file's name",
    size !== undefined && Number(fields.size) !== size && `size is not the payload's ${size} bytes`,
    sender !== undefined &&
      ![fields.owner, fields.physicalSender].includes(sender) &&
      "owner and physicalSender are not the subject's number",
    point.procedures.length > 0 &&
      !point.procedures.includes(fields.procedure.toUpperCase()) &&
      'procedure is not one that this point takes',
  ].filter((fault) => fault !== false);
  const astray = (['recipient', 'physicalRecipient'] as const).filter(
    (field) => !point.recipients.includes(fields[field]),
  );
  return [
    ...faults.map((fault): Finding => ({ block: 'C7', cause: `The record's ${fault}` })),
    ...astray.map((field): Finding =>
      known.has(fields[field])
        ? { block: 'C18', cause: `The record's ${field} belongs to another acceptance point` }
        : { block: 'C8', cause: `The record's ${field} is not known` },
    ),
  ];
}

/** The eight checks of section 3.2.1, with every finding that can be made. */
export function judge(point: Point, mail: ReadMail, { isAdmitted, known }: Circumstances): Verdict {
  const { findings, ...pair } = findPair(mail.attachments);
  const find = (block: Block, cause: string): number => findings.push({ block, cause });
  function open(attachment: Attachment | undefined, what: string, typeBlock: Block): NamedBytes | undefined {
    if (!attachment) return undefined;
    const bytes = attachment.read();
    if (!attachment.hasUsableType) find(typeBlock, `The ${what} is neither application/* nor text/plain`);
    if (!bytes) find('C3', `The ${what} is not in base64, quoted-printable or 7bit`);
    if (bytes?.length === 0) find('C6', `The ${what} is empty`);
    return bytes && { name: attachment.name, bytes };
  }
  const [record, payload] = [open(pair.record, 'record', 'C9'), open(pair.payload, 'payload', 'C12')];

  const [sender, { name, missing, unknown }] = [senderOf(point, mail), SERVING[point.serves]];
  if (sender === undefined) find(missing, `The subject is not the sender's ${name}`);
  else if (!isAdmitted) find(unknown, `${sender} is not a participant`);

  const fields = record?.bytes.length === RECORD_BYTES ? readRecord(record.bytes) : undefined;
  if (record && !fields) find('C10', `The record has ${record.bytes.length} bytes, and not ${RECORD_BYTES}`);
  if (record && fields)
    findings.push(
      ...checkRecord(point, known, fields, { sender, name: record.name, size: payload?.bytes.length || undefined }),
    );

  const isAccepted = findings.every(({ block }) => block === 'C2');
  const found = new Set<Block>([
    ...findings.map(({ block }) => block),
    ...(isAccepted ? (['C0'] as const) : (['C98', 'C99'] as const)),
  ]);
  const blocks = BLOCK_CODES.filter((block) => found.has(block));
  return { isAccepted, findings, blocks, record, payload, payloadName: pair.payload?.name, fields };
}
