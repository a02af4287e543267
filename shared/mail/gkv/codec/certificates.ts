import type { ReadMail } from './read-mail.ts';
import { writeMail, type Heading, type NamedBytes } from './write-mail.ts';

export const requestName = (number: string): string => `${number.slice(0, 8)}.crq`;

/** Section 3.1.1. */
export const writeCertificateRequest = (heading: Heading, number: string, bytes: Buffer): Buffer =>
  writeMail({
    ...heading,
    subject: `Zertifizierungsanfrage für ${number}`,
    lines: [],
    files: [{ name: requestName(number), bytes }],
  });

/** Whose certificate reply a mail is, if it is one. The file's name would not tell an IK from a BN. */
export const certifiedNumber = ({ subject }: ReadMail): string | undefined =>
  /^Zertifizierungsantwort\s+f(?:ü|ue)r\s+(\d{8,9})$/i.exec(subject)?.[1];

/** Section 3.1.2: the certificate and the key directory, or what is wrong. The directory's name is not specified. */
export function readCertificateReply({ attachments }: ReadMail, number: string): NamedBytes[] | string {
  const name = `${number.slice(0, 8)}.crp`;
  const certificate = attachments.find((one) => one.name.toLowerCase() === name);
  const others = attachments.filter((one) => one.hasUsableType && one.name && !/\.(crp|p7s|vcf)$/i.test(one.name));
  if (!certificate) return `The reply has no file ${name}.`;
  if (others.length === 0) return 'The reply has no key directory.';
  const files = [certificate, ...others.slice(0, 4)].map((one) => ({ name: one.name, bytes: one.read() }));
  return files.every((file): file is NamedBytes => file.bytes !== undefined && file.name.length <= 200)
    ? files
    : 'A file of the reply is not in a 7-bit encoding, or has a name of over 200 characters.';
}
