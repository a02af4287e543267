import { chunksOf, mapInParallel } from '../batches.ts';
import { pause } from '../store/retry.ts';
import type { Wakeup, Wakeups } from '../tasks/wakeups.ts';
import { SendMessageBatchCommand, type SQSClient } from './sdk.ts';

const BATCH_MESSAGES = 10;
const MAX_TRIES = 5;

// The only characters that JSON leaves as they are and SQS refuses. One refused wake-up would stop every sweep.
const bodyOf = (wakeup: Wakeup): string =>
  JSON.stringify(wakeup).replaceAll('\uFFFE', '\\ufffe').replaceAll('\uFFFF', '\\uffff');

/** @param queues each deployed service's queue URL */
export function sqsWakeups(client: SQSClient, queues: Readonly<Record<string, string>>): Wakeups {
  async function sendBatch(QueueUrl: string, wakeups: readonly Wakeup[]): Promise<void> {
    let Entries = wakeups.map((wakeup, index) => ({ Id: String(index), MessageBody: bodyOf(wakeup) }));
    for (let tries = 1; ; tries++) {
      // A batch can succeed as a call and still leave messages out.
      const { Failed = [] } = await client.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      if (Failed.length === 0) return;
      if (tries === MAX_TRIES) throw new Error(`SQS kept refusing wake-ups: ${Failed[0]?.Code}`);
      Entries = Entries.filter(({ Id }) => Failed.some((failed) => failed.Id === Id));
      await pause(tries + 4);
    }
  }

  return {
    async send(service, wakeups) {
      const url = queues[service];
      // The rows of a service that is no longer deployed wait for it in the table.
      if (url) await mapInParallel(chunksOf(wakeups, BATCH_MESSAGES), 8, (batch) => sendBatch(url, batch));
    },
  };
}
