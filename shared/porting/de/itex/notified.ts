import { Problem } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { Desk, readSealed } from './desk.ts';
import {
  changeFile,
  contentKey,
  fileKey,
  isInMailbox,
  seenKey,
  type FileContent,
  type ItexFile,
  type Source,
  type Step,
} from './files.ts';
import { FILE_REFUSED, orderKey, saveOrder } from './orders.ts';
import { hasReply, messageOf } from './rules/order.ts';
import { Fault, meaningOf } from './wire/faults.ts';
import { readName } from './wire/file-names.ts';
import type { Gefs } from './wire/gefs.ts';
import { readNotification, type Notification } from './wire/notifications.ts';

async function markUndelivered(desk: Desk, source: Source, { code, file }: Notification): Promise<void> {
  const order = (await desk.get(orderKey(desk.operator, source.order)))!;
  if (hasReply(order, source.entry)) return;
  const entry = { ...order.dialogue[source.entry]!, undelivered: { code, file } };
  // Its cancellation crossed the notification. Sending it again would place what the operator no longer wants.
  const isUnwanted = source.entry === 0 && order.dialogue.some((one) => messageOf(one) === 'STO');
  const withdrawnAt = order.withdrawnAt ?? (isUnwanted ? desk.now : undefined);
  await saveOrder(desk, { ...order, withdrawnAt, dialogue: order.dialogue.with(source.entry, entry) });
}

/** What a notification does to the file that it names. One that repeats another, or names an earlier version, does nothing. */
function stepsFor(
  id: number,
  sources: readonly (Source | null)[],
  notification: Notification,
  record?: number,
): Step[] {
  const { code } = notification;
  const ifNew =
    (step: (desk: Desk, file: ItexFile) => Promise<void>): Step =>
    async (desk) => {
      const file = (await desk.get(fileKey(desk.operator, id)))!;
      const isKnown = file.state === 'refused' || file.refusals.some((one) => record && one.record === record);
      if (file.name === notification.file && !isKnown) await step(desk, file);
    };
  const marking = sources.flatMap((source) =>
    source ? [ifNew((desk) => markUndelivered(desk, source, notification))] : [],
  );
  const noting = ifNew(async (desk, { peer, name, refusals }) => {
    const cause = `${meaningOf(code)}.`;
    await changeFile(desk, id, () => ({
      refusals: [...refusals, { record, code, cause }],
      ...(!record && { state: 'refused' }),
    }));
    // Each order has an alarm of its own, and section 3.2.5.3 wants a call about encryption.
    if (code <= 101 || marking.length < sources.length)
      await desk.alarm({ kind: FILE_REFUSED, peer, subject: name }, `${peer} sent code ${code} for ${name}: ${cause}`);
  });
  return [...marking, noting];
}

/** The steps of a file of notifications. They are the same whenever they are asked for. */
export async function notificationSteps(
  platform: Platform,
  operator: string,
  file: ItexFile,
  gefs: Gefs,
): Promise<Step[]> {
  const { peer } = file;
  const contents = new Map<number, FileContent['sources']>();
  const puzzle =
    (at: number, cause: string): Step =>
    async (desk) => {
      await changeFile(desk, file.id, ({ refusals }) => ({
        refusals: [...refusals, { record: at + 1, code: 200, cause }],
      }));
      await desk.alarm({ kind: 'itex-unreadable', peer, subject: file.name }, `In ${file.name} from ${peer}: ${cause}`);
    };

  async function stepsOf(text: string, at: number): Promise<Step[]> {
    const notification = readNotification(text);
    if (notification instanceof Fault) return [puzzle(at, notification.sentence)];
    // Table 20: no reaction.
    if (notification.code === 108) return [];
    const name = readName(notification.file);
    const id = name && (await platform.store.get(seenKey({ operator, peer }, 'out', name)))?.data;
    if (id === undefined || id > file.id) return [puzzle(at, 'A notification names a file that was never sent.')];
    if (!contents.has(id)) contents.set(id, (await readSealed(platform, contentKey(operator, id)))!.sources);
    const sources = contents.get(id) ?? [];
    if (notification.record === undefined) return stepsFor(id, sources, notification);
    const record = Number(/^\d{6}/.exec(notification.record)?.[0]);
    const source = sources[record - 1];
    if (source === undefined) return [puzzle(at, 'A notification names a record that was never sent.')];
    return stepsFor(id, [source], notification, record);
  }

  const steps: Step[][] = [];
  for (const [at, text] of gefs.records.entries()) steps.push(await stepsOf(text, at));
  return steps.flat();
}

/**
 * Section 3.2.5.3: a refusal that came by telephone counts as a D01. Under a wrong key the peer's own cannot be read,
 * and for codes 102 and 103 there is none. Its steps are safe to repeat.
 */
export async function noteRefusal(platform: Platform, operator: string, id: number, code: number): Promise<void> {
  const file = await readSealed(platform, fileKey(operator, id));
  if (file?.direction !== 'out' || !file.name.startsWith('EOD'))
    throw new Problem(404, `${operator} has sent no data file ${id}.`);
  if (file.state === 'refused') return;
  if (file.state === 'queued' || (await isInMailbox(platform.store, operator, file)))
    throw new Problem(409, `${file.peer} has yet to fetch the file.`);
  if (file.refusals.length > 0)
    throw new Problem(409, `${file.peer} has read the file, and refused only records of it.`);
  const { sources = [] } = (await readSealed(platform, contentKey(operator, id)))!;
  for (const { order, entry } of sources.flatMap((source) => source ?? []))
    if (hasReply((await readSealed(platform, orderKey(operator, order)))!, entry))
      throw new Problem(409, `${file.peer} has read the file, and replied about the order ${order}.`);
  const steps = stepsFor(id, sources, { code, file: file.name });
  for (let done = 0; done < steps.length;)
    done = await Desk.transact(platform, operator, async (desk) => {
      let at = done;
      while (at < steps.length && !desk.isFull) await steps[at++]!(desk);
      return at;
    });
}
