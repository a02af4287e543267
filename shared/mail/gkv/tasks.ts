import type { Platform } from '../../platform/platform.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { remove } from '../../platform/store/store.ts';
import { dueKey } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { ownedMailTask } from '../delivery/owners.ts';
import { addressKey, partyKey } from './parties.ts';
import { receiptReportTask } from './point/answer.ts';
import { takeDelivery } from './point/intake.ts';
import { filingTask } from './post.ts';
import { takeAnswer } from './sender/answers.ts';
import { pollTask, tickTask } from './sender/poll.ts';
import { sendingReportTask } from './sender/sent.ts';
import { GKV } from './service.ts';

/** These tasks meet on an exchange or an allowance. One that loses decides again at once, and is no failure. */
const racing = ({ store }: Platform, task: Task): Task => ({
  kind: task.kind,
  run: (payload, due) =>
    retryOnConflict(async () => {
      const row = await store.get(dueKey(due));
      if (row) await store.write([...((await task.run(payload, due))?.writes ?? []), remove(row.key, row.revision)]);
    }),
});

const mailTask = (platform: Platform): Task =>
  ownedMailTask(platform, GKV, async (mail, bytes) => {
    const name = (await platform.store.get(addressKey(mail.recipient)))!.data;
    const party = (await platform.store.get(partyKey(name)))!.data;
    return party.role === 'point'
      ? takeDelivery(platform, party, mail, bytes)
      : takeAnswer(platform, party, mail, bytes);
  });

export const gkvTasks = (platform: Platform): Task[] => [
  ...[mailTask, receiptReportTask, sendingReportTask].map((task) => racing(platform, task(platform))),
  filingTask(platform),
  pollTask(platform),
  tickTask,
];
