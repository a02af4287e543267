import { hash } from 'node:crypto';
import { compareText } from '../../../platform/compare-text.ts';
import type { Platform } from '../../../platform/platform.ts';
import { put, remove } from '../../../platform/store/store.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE } from '../../../platform/time/instant.ts';
import { isTemporary } from '../../../platform/tree.ts';
import { setAlarm } from '../alarms.ts';
import { PeerError, visitHome, type Home } from '../exchange/homes.ts';
import { Desk, deskKey } from './desk.ts';
import { changeTraffic, contentKey, fileKey } from './files.ts';
import { FETCH, homeOf, polledKey, type Mailbox } from './polling.ts';
import { readOrder } from './reading.ts';
import { MAX_WRAPPED_BYTES } from './wire/wrapper.ts';

/** Undefined for one that is past the limit, which is then refused. */
async function textOf(chunks: AsyncIterable<Uint8Array>): Promise<string | undefined> {
  let text = '';
  for await (const chunk of chunks) {
    text += Buffer.from(chunk).toString('latin1');
    if (text.length > MAX_WRAPPED_BYTES) return undefined;
  }
  return text;
}

/** A file leaves the mailbox only once it is stored. Its mark keeps it from being stored twice meanwhile. */
async function take(platform: Platform, { operator, peer, folder }: Mailbox, home: Home, name: string): Promise<void> {
  const chunks = await home.read(folder, name);
  if (!chunks) return;
  const text = await textOf(chunks);
  const mark = deskKey<true>(operator, 'taken', hash('sha256', JSON.stringify([peer, folder, name, text])));
  await Desk.transact(platform, operator, async (desk) => {
    if (await platform.store.get(mark)) return;
    const id = desk.next('file');
    desk.set(fileKey(operator, id), {
      ...{ id, direction: 'in', peer, name: name.slice(0, 100), at: desk.now },
      ...{ state: 'fetched', refusals: [], done: 0 },
    });
    if (text !== undefined) desk.set(contentKey(operator, id), { text });
    await changeTraffic(desk, peer, ({ unread }) => ({ unread: [...unread, id] }));
    desk.add(put(mark, true), readOrder({ operator, peer }, id));
  });
  await home.remove(folder, name);
  await platform.store.write([remove(mark)]);
}

export const fetchTask = (platform: Platform): Task<Mailbox> => ({
  kind: FETCH,
  leaseMs: 5 * MINUTE,
  async run(mailbox, { lane }) {
    const { operator, peer, folder } = mailbox;
    const trouble = { kind: 'itex-mailbox', operator, peer };
    let refusal: string | undefined;
    // A file that the server will not give or delete holds up no other.
    function noteRefusal(error: unknown): void {
      if (!(error instanceof PeerError) || error.status === undefined) throw error;
      refusal ??= `An ITEX file stays on the server of ${peer}. ${error.message}`;
    }
    try {
      await visitHome(platform, homeOf(mailbox), async (home) => {
        const names = (await home.list(folder)).map(({ name }) => name).filter((name) => !isTemporary(name));
        // By time and sequence, whatever the type.
        for (const name of names.sort((a, b) => compareText(a.slice(4), b.slice(4))))
          await take(platform, mailbox, home, name).catch(noteRefusal);
      });
    } catch (error) {
      if (!(error instanceof PeerError)) throw error;
      await setAlarm(platform, trouble, `ITEX files cannot be fetched from ${peer}. ${error.message}`);
      return undefined;
    }
    if (lane === 'hub') return undefined;
    await setAlarm(platform, trouble, refusal);
    return { writes: [put(polledKey(mailbox), await platform.clock.now())] };
  },
});
