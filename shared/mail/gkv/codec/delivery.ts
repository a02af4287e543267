import { lineTime, writeFileLine } from './file-lines.ts';
import { payloadName, readRecord } from './record.ts';
import { writeMail, type Heading } from './write-mail.ts';

export interface Contact {
  readonly company: string;
  readonly person?: string;
  readonly phone?: string;
  readonly fax?: string;
}

/** Section 3.2.1. The contact's lines are known by their place, so one that is missing stays blank. */
export function writeDelivery(heading: Heading, contact: Contact, record: Buffer, payload: Buffer): Buffer {
  const fields = readRecord(record);
  const [name, createdAt] = [payloadName(fields), lineTime(fields.createdAt)];
  const { company, person = '', phone = '', fax = '' } = contact;
  const files = [
    { name: `${name}.auf`, bytes: record },
    { name, bytes: payload },
  ];
  const lines = [
    ...files.map(({ name, bytes }) => writeFileLine({ name, size: bytes.length, createdAt })),
    ...[company, person, heading.from.address, phone, fax],
  ];
  return writeMail({ ...heading, subject: fields.physicalSender, lines, files });
}
