import { hash } from 'node:crypto';
import * as z from 'zod';
import { badField } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { ABSENT, put, unchanged, type Key, type Write } from '../../../platform/store/store.ts';
import { domainOf } from '../../addresses.ts';
import { newId } from '../../contents.ts';
import { bytesFields, bytesGiven } from '../../edi/enclosures.ts';
import { openExchange, type Step } from '../../edi/exchanges.ts';
import { relayKey } from '../../settings.ts';
import { requestName, writeCertificateRequest } from '../codec/certificates.ts';
import { writeDelivery } from '../codec/delivery.ts';
import { BY_MAIL, isRecordTime, payloadName, readRecord, recordTime, writeRecord } from '../codec/record.ts';
import type { Heading } from '../codec/write-mail.ts';
import { keepFiles } from '../kept-files.ts';
import { addressSchema, lineSchema, numberSchema, procedureSchema, type Sender } from '../parties.ts';
import { postWrites, wayTo } from '../post.ts';
import { namedKey, REPORT, SENDER, SENDER_AREA, sentKey, type Sent } from './sent.ts';

// In Base64 that still fits a mail.
const MAX_FILE_BYTES = 36 * 1024 * 1024;
const NAMESAKES = 10;

const key = z
  .string()
  .regex(/^[!-~]{1,64}$/, 'must be 1 to 64 ASCII characters with no space')
  .optional()
  .meta({ description: 'Your own, and unique to the sender. With one, it is safe to post the same again' });
const file = z.strictObject(bytesFields);
const text = z.string().optional();
const code = (usual: string): z.ZodDefault<z.ZodString> => z.string().length(2).default(usual);

export const newDeliverySchema = z.strictObject({
  to: z.strictObject({ name: lineSchema, address: addressSchema }).meta({ description: 'The acceptance point' }),
  payload: file.meta({ description: 'Already encrypted. The hub never looks inside' }),
  key,
  procedure: procedureSchema,
  recipient: numberSchema.meta({ description: 'The logical recipient, who can decrypt it' }),
  physicalRecipient: numberSchema.optional().meta({ description: 'By default the recipient' }),
  owner: numberSchema.optional().meta({ description: 'Whose data it is. By default the sender' }),
  transferNumber: z
    .int()
    .min(0)
    .max(999)
    .optional()
    .meta({ description: "By default the one after the procedure's last" }),
  createdAt: z.iso
    .datetime({ offset: true })
    .refine((time) => isRecordTime(recordTime(Date.parse(time))), {
      message: 'must be a time that 14 digits can hold',
      when: ({ issues }) => issues.length === 0,
    })
    .optional(),
  plainSize: z.int().min(0).optional().meta({ description: "Before encryption. By default the payload's size" }),
  ...{ variant: text, logicalName: text, sequence: text, fileVersion: text, correction: text },
  ...{ characterSet: code('I1'), compression: code('00'), encryption: code('02'), signature: code('02') },
  transport: z.string().default(BY_MAIL).meta({ description: 'Positions 211 to 274 of the record' }),
  site: text.meta({ description: 'Positions 275 to 348 of the record. By default spaces' }),
});

export const newCertificateRequestSchema = z.strictObject({
  to: z.strictObject({ name: lineSchema.optional(), address: addressSchema }).meta({ description: 'The trust centre' }),
  request: file.meta({ description: 'The .crq file, as your security software wrote it' }),
  key,
});

type By = Omit<Step, 'event'>;

interface Built {
  readonly name: string;
  readonly mail: Buffer;
  readonly sent: Pick<Sent, 'type' | 'fields' | 'files'>;
  readonly writes: readonly Write[];
}

/** Gives its id once the mail is durable. The same under the same key gives the same id, and is not sent again. */
async function send(
  platform: Platform,
  sender: Sender,
  asked: { to: Heading['to']; key?: string },
  [field, given]: [string, z.output<typeof file>],
  by: By,
  build: (heading: Heading, bytes: Buffer) => Promise<Built>,
): Promise<string> {
  const [{ store, files, clock }, { to, key }, id] = [platform, asked, newId()];
  const bytes = await bytesGiven(files, given, field);
  if (bytes.length === 0) throw badField(field, 'must not be empty');
  if (bytes.length > MAX_FILE_BYTES)
    throw badField(field, `has ${bytes.length} bytes, and may have ${MAX_FILE_BYTES}`, 413);
  const sha256 = hash('sha256', bytes);
  const digest = hash('sha256', JSON.stringify({ ...asked, [field]: sha256 }));
  const keyed: Key<{ id: string; digest: string }> | undefined =
    key === undefined ? undefined : { pk: `${SENDER_AREA}#keys#${sender.name}`, sk: key };
  return retryOnConflict(async () => {
    // A write that was applied twice conflicts with itself.
    if (await store.get(sentKey(id))) return id;
    const taken = keyed && (await store.get(keyed))?.data;
    if (taken?.digest === digest) return taken.id;
    if (taken) throw badField('key', `is that of something else, ${taken.id}`, 409);
    const [way, at] = await Promise.all([wayTo(store, to.address), clock.now()]);
    if (!way) throw badField('to.address', "is one of the hub's own, and takes no such mail");
    if (way === 'relay' && !(await store.get(relayKey)))
      throw badField('to.address', 'is not here, and no relay has been set');
    const from = { name: sender.number, address: sender.address };
    const { name, mail, sent, writes } = await build(
      { from, to, at, messageId: `gkv.${id}@${domainOf(from.address)}` },
      bytes,
    );
    const named = await store.get(namedKey(sender.name, name));
    const exchange = {
      ...({ id, kind: SENDER, at, party: sender.name, title: name } as const),
      state: way === 'relay' ? 'queued' : 'unanswered',
      facts: { to: to.address, recipient: sent.fields?.recipient, key },
      data: { ...sent, to: to.address, isHere: way === 'party', key, doubts: 0 } satisfies Sent,
    };
    await store.write([
      ...writes,
      ...(await postWrites(platform, way, { sender: from.address, recipient: to.address }, mail, { kind: REPORT, id })),
      ...(await openExchange(platform, exchange, { ...by, event: 'posted', detail: { size: bytes.length, sha256 } })),
      put(namedKey(sender.name, name), [id, ...(named?.data ?? [])].slice(0, NAMESAKES), unchanged(named)),
      ...(keyed ? [put(keyed, { id, digest }, ABSENT)] : []),
    ]);
    return id;
  });
}

export function sendDelivery(
  platform: Platform,
  sender: Sender,
  asked: z.output<typeof newDeliverySchema>,
  by: By,
): Promise<string> {
  const { to: _to, key: _key, payload, transferNumber, createdAt, plainSize, ...given } = asked;
  const counter: Key<number> = { pk: `${SENDER_AREA}#transfer#${sender.name}`, sk: asked.procedure };
  return send(platform, sender, asked, ['payload', payload], by, async (heading, bytes) => {
    const last = await platform.store.get(counter);
    const number = transferNumber ?? ((last?.data ?? 0) + 1) % 1000;
    const record = writeRecord({
      ...given,
      ...{ owner: given.owner ?? sender.number, physicalSender: sender.number },
      physicalRecipient: given.physicalRecipient ?? given.recipient,
      ...{ createdAt: recordTime(createdAt ? Date.parse(createdAt) : heading.at), sentAt: recordTime(heading.at) },
      ...{ transferNumber: String(number), plainSize: String(plainSize ?? bytes.length), size: String(bytes.length) },
    });
    const fields = readRecord(record);
    const name = payloadName(fields);
    const { files, writes } = await keepFiles(platform, [{ name: `${name}.auf`, bytes: record }]);
    return {
      ...{ name, mail: writeDelivery(heading, sender, record, bytes), sent: { type: 'delivery', fields, files } },
      writes: [...writes, put(counter, number, unchanged(last))],
    };
  });
}

export const requestCertificate = (
  platform: Platform,
  sender: Sender,
  asked: z.output<typeof newCertificateRequestSchema>,
  by: By,
): Promise<string> =>
  send(platform, sender, asked, ['request', asked.request], by, async (heading, bytes) => ({
    name: requestName(sender.number),
    mail: writeCertificateRequest(heading, sender.number, bytes),
    sent: { type: 'certificate', files: [] },
    writes: [],
  }));
