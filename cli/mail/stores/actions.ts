import { realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { canonicalName, INBOX } from '../../../shared/mail/folders/names.ts';
import type { Dialect } from '../../../shared/mail/stores/mbox/dialects.ts';
import type { Format } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { CommandError, counted, figure, findHub, type Api } from '../../api.ts';
import type { Output } from '../../daily/command.ts';
import { harmless, jsonText, paragraphs } from '../../daily/print.ts';
import { progressBar } from '../../progress.ts';
import { Findings } from './findings.ts';
import { queueSink, queueSource } from './hub-queue.ts';
import { hubSink, mailboxPath } from './hub-sink.ts';
import { hubSource, mailOnHub } from './hub-source.ts';
import { inspection } from './inspect.ts';
import { attachedSource, CHILDREN } from './mbox-source.ts';
import { openSink, openSource, type Target } from './open-store.ts';
import { isWithin } from './read-files.ts';
import { transfer, withInbox, type Sink, type Source } from './transfer.ts';

export interface Flags {
  readonly data?: string;
  readonly json?: boolean;
  readonly all?: boolean;
  readonly format?: Format;
  readonly dialect?: Dialect;
  readonly fromFormat?: Format;
  readonly fromDialect?: Dialect;
  readonly folder?: string;
  readonly in?: string;
  readonly relay?: boolean;
  readonly again?: boolean;
  readonly list?: boolean;
  readonly domain?: string;
  readonly recipient?: string[];
}

type Result = Output & { readonly json: object };

const NAMES = { maildir: 'a maildir', mbox: 'an mbox', next: 'a NeXT mailbox', exim: 'an Exim spool' };
const named = ({ format, dialect }: Pick<Source, 'format' | 'dialect'>): string =>
  NAMES[format!] + (format === 'mbox' ? ` in the dialect ${dialect ?? 'mboxrd'}` : '');

/** Prints what a command did and found, and fails it if any mail was left behind. */
async function reported(flags: Flags, work: (report: Findings) => Promise<Result>): Promise<void> {
  const report = new Findings(flags.all);
  const { json, text } = await work(report).catch((error: unknown) => {
    if (report.text) console.error(report.text);
    throw error;
  });
  const { notes, faults } = report;
  console.log(flags.json ? jsonText({ ...json, notes, faults }) : paragraphs(report.text, text));
  if (faults > 0) throw new CommandError(`${counted(faults, 'fault')}, named above. The rest was done.`);
}

async function moved(source: Source, sink: Sink, report: Findings, verb: string, where: string): Promise<Result> {
  await transfer(source, sink, report, progressBar(), `${verb}ing`);
  const { added, known } = sink.counts;
  const rest = known > 0 ? ` ${figure(known)} ${known === 1 ? 'was' : 'were'} there already.` : '';
  const json = { format: source.format, dialect: source.dialect, added, known };
  return { json, text: harmless(`${verb}ed ${counted(added, 'message')} ${where}.${rest}`) };
}

async function intoMailbox(
  admin: Api,
  address: string,
  source: Source,
  report: Findings,
  top = INBOX,
): Promise<Result> {
  const isTop = canonicalName(top) === INBOX;
  const nameOf = (folder: string): string => (isTop ? folder : folder === INBOX ? top : `${top}/${folder}`);
  return moved(
    source,
    hubSink(admin, address, nameOf, report),
    report,
    'Import',
    `into ${address} from ${named(source)}`,
  );
}

async function takenOver(admin: Api, source: Source, report: Findings, relay = false): Promise<Result> {
  const sink = queueSink(admin, relay, report);
  await transfer(source, sink, report, progressBar(), 'Importing');
  const { delivered, queued, held, known, left } = sink.deliveries;
  const text = `By recipient: ${figure(delivered)} put in a mailbox, ${figure(queued)} queued, ${figure(held)} held, ${figure(known)} taken over before, ${figure(left)} left.`;
  return { json: { format: 'exim', ...sink.deliveries }, text: `Imported an Exim spool. ${text}` };
}

export const importMail = (address: string, path: string, flags: Flags): Promise<void> =>
  reported(flags, async (report) => {
    const admin = await findHub(flags.data);
    await admin.call('GET', mailboxPath(address));
    const source = await openSource(path, report, flags);
    if (source.format !== 'exim') return intoMailbox(admin, address, source, report, flags.folder);
    if (flags.folder) throw new CommandError("A queue's mail goes to each recipient's INBOX, so it takes no --folder.");
    return takenOver(admin, source, report, flags.relay);
  });

export const importQueue = (path: string, flags: Flags): Promise<void> =>
  reported(flags, async (report) => {
    const [admin, source] = [await findHub(flags.data), await openSource(path, report, {})];
    if (source.format !== 'exim') throw new CommandError(`${path} is ${named(source)}, and no Exim spool.`);
    return takenOver(admin, source, report, flags.relay);
  });

export const importAttached = (address: string, uid: number, flags: Flags): Promise<void> =>
  reported(flags, async (report) => {
    const [admin, name] = [await findHub(flags.data), flags.in ?? INBOX];
    const [mail] = await take(mailOnHub(admin, address, { name, uidNext: uid + 1 }, Math.max(0, uid - 1)));
    const source = mail && attachedSource(mail, report, flags.dialect);
    if (!source)
      throw new CommandError(
        mail ? `${mail.place} has no part of the type application/mbox.` : `${name} has no UID ${uid}.`,
      );
    return intoMailbox(admin, address, source, report, flags.folder);
  });

const targetOf = (flags: Flags, domain: string): Target => ({
  ...flags,
  format: flags.format!,
  domain: flags.domain ?? domain,
});

export const exportMail = (address: string, path: string, flags: Flags): Promise<void> =>
  reported(flags, async (report) => {
    const { domain, folders } = await hubSource(await findHub(flags.data), address);
    const top =
      flags.folder === undefined ? undefined : folders.find(({ name }) => name === canonicalName(flags.folder!));
    if (flags.folder !== undefined && !top) throw new CommandError(`${address} has no folder ${flags.folder}.`);
    const source = withInbox({ ...flags, folders: top ? [{ ...top, name: INBOX }] : folders });
    return moved(
      source,
      await openSink(path, report, targetOf(flags, domain)),
      report,
      'Export',
      `to ${path}, ${named(flags)}`,
    );
  });

export const exportQueue = (path: string, flags: Flags): Promise<void> =>
  reported(flags, async (report) => {
    const source = await queueSource(await findHub(flags.data), path, flags.again ?? false, report);
    const sink = await openSink(path, report, { format: 'exim', domain: '' });
    return moved(source, sink, report, 'Export', `to the Exim spool ${path}, and held each on the hub`);
  });

/** Also of what is not there yet. */
const realPathOf = async (path: string): Promise<string> =>
  (await ifPresent(realpath(path))) ?? join(await realPathOf(dirname(path)), basename(path));

export const convert = (from: string, to: string, flags: Flags): Promise<void> =>
  reported(flags, async (report) => {
    const source = await openSource(from, report, { format: flags.fromFormat, dialect: flags.fromDialect });
    const target = await realPathOf(to);
    if (isWithin(target, await realpath(from)) || isWithin(target, await realPathOf(from + CHILDREN)))
      throw new CommandError(`${to} is within ${from}, which must stay as it is.`);
    const sink = await openSink(to, report, targetOf(flags, 'portico.invalid'));
    return moved(withInbox(source), sink, report, 'Convert', `from ${named(source)} to ${named(flags)}`);
  });

export const inspect = (path: string, flags: Flags): Promise<void> =>
  reported(flags, async (report) => {
    const source = await openSource(path, report, flags);
    const sink = inspection(flags.list ?? false, source.format === 'exim');
    await transfer(source, sink, report, process.stderr.isTTY ? progressBar() : { show() {}, stop() {} }, 'Reading');
    const { json, text } = sink.output();
    return {
      json: { format: source.format, dialect: source.dialect, ...json },
      text: paragraphs(text, `${counted(sink.counts.added, 'message')}, read as ${named(source)}.`),
    };
  });
