import { inTurn, type Platform } from '../../../platform/platform.ts';
import { put, type Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import type { Pairing } from '../exchange/peerings.ts';
import { DE } from '../service.ts';
import { Desk, readSealed } from './desk.ts';
import {
  changeFile,
  changeTraffic,
  contentKey,
  fileKey,
  runSteps,
  seenKey,
  trafficKey,
  type ItexFile,
} from './files.ts';
import { notificationSteps } from './notified.ts';
import { flush, queueNotification } from './outbox.ts';
import { findProfile, privateKeysOf } from './profiles.ts';
import { recordSteps } from './receiving.ts';
import { TURN_MS } from './sending.ts';
import { ERRORS, Fault } from './wire/faults.ts';
import { writeName, type FileName } from './wire/file-names.ts';
import { readGefs, type Gefs } from './wire/gefs.ts';
import { unseal } from './wire/pgp.ts';
import { MAX_WRAPPED_BYTES, unwrap } from './wire/wrapper.ts';

const READ = 'itex-read';

export const readOrder = (pairing: Pairing, id: number): Write =>
  schedule({ service: DE, lane: 'hub', at: 0, kind: READ, id: `${pairing.operator}-${pairing.peer}#${id}` }, pairing);

/** Without a name, nobody can be told which file is meant. */
type Opened = { name?: FileName; fault: Fault } | { name: FileName; gefs: Gefs; text: string };

async function open(platform: Platform, operator: string, { id, peer }: ItexFile): Promise<Opened> {
  const content = await readSealed(platform, contentKey(operator, id));
  if (!content) return { fault: new Fault(102, 'The file', `must have at most ${MAX_WRAPPED_BYTES / 2 ** 20} MB`) };
  const wrapped = unwrap(content.text);
  if (wrapped instanceof Fault) return { fault: wrapped };
  const { name, armour } = wrapped;
  const [ours, theirs] = [(await findProfile(platform.store, operator))!, (await findProfile(platform.store, peer))!];
  if (name.sender !== theirs.id || name.recipient !== ours.id)
    return { fault: new Fault(103, 'In this mailbox the name', `must be from ${theirs.id} to ${ours.id}`) };
  const bytes = await unseal(armour, await privateKeysOf(platform, operator), theirs.publicKey);
  if (bytes instanceof Fault) return { name, fault: bytes };
  const text = bytes.toString('latin1');
  const gefs = readGefs(text, name);
  return gefs instanceof Fault ? { name, fault: gefs } : { name, gefs, text };
}

async function finish(desk: Desk, { id, peer }: ItexFile, state: ItexFile['state']): Promise<void> {
  await changeFile(desk, id, () => ({ state }));
  await changeTraffic(desk, peer, ({ unread }) => ({ unread: unread.filter((other) => other !== id) }));
  flush(desk, peer);
}

/** Table 20. A notification is never answered with another. */
async function refuse(desk: Desk, file: ItexFile, name: FileName | undefined, fault: Fault): Promise<void> {
  const [{ code, sentence }, { id, peer }] = [fault, file];
  const subject = name ? writeName(name) : file.name;
  await changeFile(desk, id, () => ({ name: subject, refusals: [{ code, cause: sentence }] }));
  if (name?.type === 'EOD') queueNotification(desk, peer, { code, file: subject });
  if (code <= 103 || (name?.type === 'CON' && code !== 108)) {
    const cause = sentence.startsWith(ERRORS[code]) ? sentence : `${ERRORS[code]}. ${sentence}`;
    const text = `${subject} from ${peer} is refused with code ${code}: ${cause} Call the peer.`;
    await desk.alarm({ kind: 'itex-unreadable', peer, subject }, text);
  }
  await finish(desk, file, 'refused');
}

/** Only a file that is whole counts as received. */
async function admit(desk: Desk, file: ItexFile, opened: Opened): Promise<void> {
  const { operator, platform } = desk;
  if ((await desk.get(fileKey(operator, file.id)))?.state !== 'fetched') return;
  if ('fault' in opened) return refuse(desk, file, opened.name, opened.fault);
  const { name, gefs, text } = opened;
  // The name's time is not signed, and a second version may have a new time in its header.
  const keys = [name, gefs.header].map((named) => seenKey({ operator, peer: file.peer }, 'in', named));
  for (const key of keys)
    if (await platform.store.get(key)) return refuse(desk, file, name, new Fault(108, 'The file', 'is ignored'));
  desk.add(...keys.map((key) => put(key, file.id)));
  desk.set(contentKey(operator, file.id), { text });
  await changeFile(desk, file.id, () => ({ name: writeName(name), state: 'reading', records: gefs.records.length }));
}

async function read(platform: Platform, operator: string, file: ItexFile): Promise<void> {
  if (file.state === 'fetched') {
    const opened = await open(platform, operator, file);
    return Desk.transact(platform, operator, (desk) => admit(desk, file, opened));
  }
  if (file.state !== 'reading') return;
  const gefs = readGefs((await readSealed(platform, contentKey(operator, file.id)))!.text) as Gefs;
  const steps =
    gefs.header.type === 'EOD' ? recordSteps(file, gefs) : await notificationSteps(platform, operator, file, gefs);
  await runSteps(platform, operator, file, [...steps, (desk) => finish(desk, file, 'processed')]);
}

/** Works through one peer's files, in the order that they were fetched. */
export const readTask = (platform: Platform): Task<Pairing> => ({
  kind: READ,
  run: ({ operator, peer }) =>
    inTurn(platform.host, `${READ} ${operator} ${peer}`, async () => {
      for (const stopAt = Date.now() + TURN_MS; Date.now() < stopAt;) {
        const [id] = (await readSealed(platform, trafficKey(operator, peer)))?.unread ?? [];
        if (id === undefined) return undefined;
        await read(platform, operator, (await readSealed(platform, fileKey(operator, id)))!);
      }
      return { next: { operator, peer } };
    }),
});
