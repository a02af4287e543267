import { Problem } from '../../../platform/http/problem.ts';
import { inTurn, type Platform } from '../../../platform/platform.ts';
import { ABSENT, put } from '../../../platform/store/store.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE } from '../../../platform/time/instant.ts';
import { setAlarm } from '../alarms.ts';
import { putHomeFile } from '../exchange/home-files.ts';
import type { Pairing } from '../exchange/peerings.ts';
import { Desk, deskKey, readSealed } from './desk.ts';
import { changeFile, changeTraffic, contentKey, fileKey, runSteps, seenKey, trafficKey, type Source } from './files.ts';
import { FILE_REFUSED, orderKey, saveOrder } from './orders.ts';
import { cutFile, flush, ourEntry, SEND } from './outbox.ts';
import { demandPeer, findProfile, privateKeysOf } from './profiles.ts';
import type { Order } from './rules/order.ts';
import { readName, writeName } from './wire/file-names.ts';
import { KeyError, seal } from './wire/pgp.ts';
import { wrap } from './wire/wrapper.ts';

/** A task that has worked this long leaves the rest to its next step. */
export const TURN_MS = 3 * MINUTE;

const redelivering = (source: Source) => async (desk: Desk) => {
  const order = (await desk.get(orderKey(desk.operator, source.order)))!;
  const entry = order.dialogue[source.entry]!;
  if (!entry.undelivered) return;
  const { dueAt } = await ourEntry(desk, order.peer, entry);
  const dialogue = order.dialogue.with(source.entry, { ...entry, dueAt, undelivered: undefined });
  await saveOrder(desk, { ...order, dialogue });
};

class Overtaken extends Error {}

/** The file appears together with a mark, so that neither a repeat nor another worker puts it there again. */
async function putOnce(platform: Platform, { operator, peer }: Pairing, name: string, content: Buffer): Promise<void> {
  const [home, mark] = [{ publisher: operator, reader: peer }, deskKey<true>(operator, 'put', name)];
  let tried: string | undefined;
  while (!(await platform.store.get(mark)))
    try {
      await putHomeFile(platform, home, 'itex/fetch', name, content, ({ path }) => {
        if (path === tried) throw new Overtaken();
        tried = path;
        return [put(mark, true, ABSENT)];
      });
    } catch (error) {
      if (!(error instanceof Overtaken)) throw error;
      await platform.files.delete(tried!);
    }
}

async function deliver(platform: Platform, { operator, peer }: Pairing, id: number): Promise<void> {
  const file = (await readSealed(platform, fileKey(operator, id)))!;
  const { text, sources = [] } = (await readSealed(platform, contentKey(operator, id)))!;
  const name = readName(file.name)!;
  if (name.version > 0) await runSteps(platform, operator, file, sources.flatMap((one) => one ?? []).map(redelivering));
  const [privateKey] = await privateKeysOf(platform, operator);
  if (!privateKey) throw new KeyError('is missing');
  const armour = await seal(
    Buffer.from(text, 'latin1'),
    privateKey,
    (await findProfile(platform.store, peer))!.publicKey,
  );
  const wrapped = Buffer.from(wrap({ name, armour }), 'latin1');
  await putOnce(platform, { operator, peer }, file.name, wrapped);
  await Desk.transact(platform, operator, async (desk) => {
    const { state, name: current } = (await desk.get(fileKey(operator, id)))!;
    if (state === 'queued' && current !== file.name) return;
    // The peer's refusal can have come already.
    if (state === 'queued') await changeFile(desk, id, () => ({ state: 'sent', at: desk.now }));
    await changeTraffic(desk, peer, ({ unsent }) => ({ unsent: unsent.filter((other) => other !== id) }));
  });
}

async function sendAll(platform: Platform, pairing: Pairing): Promise<{ next: Pairing } | undefined> {
  const { operator, peer } = pairing;
  const trouble = { kind: 'itex-keys', ...pairing };
  const nextUnsent = async (): Promise<number | undefined> =>
    (await readSealed(platform, trafficKey(operator, peer)))?.unsent[0];
  for (const stopAt = Date.now() + TURN_MS; Date.now() < stopAt;) {
    const id = await nextUnsent();
    try {
      if (id !== undefined) await deliver(platform, pairing, id);
      else {
        if (await Desk.transact(platform, operator, (desk) => cutFile(desk, peer))) continue;
        // Read again, because another worker may have made the file, and this task must last until it is sent.
        if ((await nextUnsent()) === undefined) return void (await setAlarm(platform, trouble, false));
      }
    } catch (error) {
      if (!(error instanceof KeyError)) throw error;
      const text = `Files for ${peer} wait, and are tried each hour. Its key or ${operator}'s ${error.message}.`;
      return void (await setAlarm(platform, trouble, text));
    }
  }
  return { next: pairing };
}

/** It calls nobody: a peer fetches its files from the home that its hosted operator keeps for it. */
export const sendTask = (platform: Platform): Task<Pairing> => ({
  kind: SEND,
  run: (pairing) =>
    inTurn(platform.host, `${SEND} ${pairing.operator} ${pairing.peer}`, () => sendAll(platform, pairing)),
});

/** An order's undelivered records are past recall once their file is to go again. */
export async function demandNotResent(desk: Desk, { peer, dialogue }: Order): Promise<void> {
  const { operator, platform } = desk;
  for (const { file: name } of dialogue.flatMap(({ undelivered }) => undelivered ?? [])) {
    const id = (await platform.store.get(seenKey({ operator, peer }, 'out', readName(name)!)))!.data;
    const file = (await desk.get(fileKey(operator, id)))!;
    if (file.state === 'queued' && file.name !== name)
      throw new Problem(409, `The order is in ${file.name}, which is being sent again. Wait until it has left.`);
  }
}

/** Section 6.3: a file that was refused as a whole goes again as its next version. */
export async function resendFile(desk: Desk, id: number): Promise<void> {
  const { operator } = desk;
  const file = await desk.get(fileKey(operator, id));
  if (file?.direction !== 'out') throw new Problem(404, `${operator} has sent no file ${id}.`);
  const name = readName(file.name)!;
  if (file.state !== 'refused')
    throw new Problem(
      409,
      'Only a file that the peer refused as a whole is sent again. If it said so by telephone, note the refusal first.',
    );
  if (name.version === 99) throw new Problem(409, 'The file has been sent 100 times. Send its orders one by one.');
  for (const source of (await desk.get(contentKey(operator, id)))!.sources ?? []) {
    const order = source && (await desk.get(orderKey(operator, source.order)));
    if (order && (order.withdrawnAt !== undefined || order.dialogue[source.entry]!.undelivered?.file !== file.name))
      throw new Problem(409, `The order ${source.order} has been dealt with since. Send the others one by one.`);
  }
  await demandPeer(desk.platform.store, { operator, peer: file.peer });
  const next = writeName({ ...name, version: name.version + 1 });
  await changeFile(desk, id, () => ({ name: next, state: 'queued', refusals: [], done: 0 }));
  await changeTraffic(desk, file.peer, ({ unsent }) => ({ unsent: [...new Set([...unsent, id])] }));
  await desk.alarm({ kind: FILE_REFUSED, peer: file.peer, subject: file.name });
  flush(desk, file.peer);
}
