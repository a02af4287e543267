import { BLOCK_CODES, BLOCKS, type Block } from './blocks.ts';
import { readFileLines, writeFileLine, type FileLine } from './file-lines.ts';
import type { ReadMail } from './read-mail.ts';
import { NUMBER } from './record.ts';
import { writeMail, type Heading } from './write-mail.ts';

/** Section 3.2.2. */
export interface Receipt {
  readonly isAccepted: boolean;
  readonly sender?: string;
  readonly recipient?: string;
  readonly payloadName?: string;
  readonly files: readonly FileLine[];
  readonly blocks: readonly Block[];
  /** Under which the point forwards the files. */
  readonly reference?: string;
}

// The body's shorter word counts only before a number, since a help desk's "Bestätigung Ihrer Anfrage" accepts nothing.
const SUBJECT = /^(Ablehnung|Annahmebest(?:ä|ae)tigung|Best(?:ä|ae)tigung(?=\s+\d{8,9}\s))(?:\s|$)/i;
const UNKNOWN = '-';

/** @param signature the point's name, and then its hotline */
export function writeReceipt(
  heading: Heading,
  receipt: Receipt,
  signature: readonly string[],
  inReplyTo?: string,
): Buffer {
  const { isAccepted, sender, recipient, payloadName, files, blocks, reference } = receipt;
  const ifAccepted = (...lines: string[]): string[] => (isAccepted ? lines : []);
  const paragraphs = [
    [
      isAccepted ? 'Bestätigung' : 'Ablehnung',
      ...(files.length > 0
        ? [`Die folgenden Dateien sind in das System ${isAccepted ? 'übernommen' : 'geliefert'} worden:`]
        : []),
      ...files.map(writeFileLine),
    ],
    ['----- Original Nachricht -----', 'Diese E-Mail wurde automatisch erstellt !'],
    ['Sehr geehrte Damen und Herren,', 'wir bestätigen Ihnen den Empfang der gesendeten Nachricht.'],
    ifAccepted(
      `Die angefügten Dateien werden unter dem Kennzeichen ${reference} in unserer Organisation weitergeleitet und verarbeitet.`,
      'Bitte nutzen Sie dieses Kennzeichen bei evtl. Rückfragen.',
    ),
    ['Eine Prüfung der von Ihnen gelieferten Daten führte zu dem Ergebnis:', ...blocks.map((block) => BLOCKS[block])],
    ifAccepted(
      'Die Verarbeitungsergebnisse aus der Verarbeitung im Fachverfahren werden separat protokolliert.',
      'Im Fehlerfall erhalten Sie hierzu eine separate Meldung.',
    ),
    ['Mit freundlichen Grüßen', ...signature],
  ];
  const parts = [sender, recipient, payloadName].map((part) => part ?? UNKNOWN);
  return writeMail({
    ...heading,
    subject: [isAccepted ? 'Annahmebestätigung' : 'Ablehnung', ...parts].join(' '),
    lines: paragraphs.flatMap((lines) => (lines.length > 0 ? [...lines, ''] : [])).slice(0, -1),
    fields: ['Auto-Submitted: auto-replied', ...(inReplyTo ? [`In-Reply-To: <${inReplyTo}>`] : [])],
  });
}

/** Undefined for any other mail. Another point may wrap its lines, or leave out a part of the subject. */
export function readReceipt({ subject, text }: ReadMail): Receipt | undefined {
  const word = SUBJECT.exec(subject)?.[1];
  if (word === undefined) return undefined;
  const parts = subject.split(/\s+/, 4).slice(1);
  const isPlace = (part = ''): boolean => part === UNKNOWN || NUMBER.test(part);
  const numbers = isPlace(parts[0]) ? parts.splice(0, isPlace(parts[1]) ? 2 : 1) : [];
  const known = (part?: string): string | undefined => (part === UNKNOWN ? undefined : part?.slice(0, 64));
  const flowed = text.replace(/\s+/g, ' ');
  return {
    isAccepted: word.toLowerCase() !== 'ablehnung',
    ...{ sender: known(numbers[0]), recipient: known(numbers[1]), payloadName: known(parts[0]) },
    files: readFileLines(text),
    blocks: BLOCK_CODES.filter((block) => flowed.includes(BLOCKS[block])),
    reference: /unter dem Kennzeichen (.{1,80}?) in unserer Organisation/.exec(flowed)?.[1],
  };
}
