import { setTimeout as sleep } from 'node:timers/promises';
import { sqs, streams } from './clients.ts';
import { passes } from './event-filter.ts';
import type { Lambda } from './lambda.ts';
import { queueUrlOf } from './pump-queue.ts';
import type { TableReads } from './table-reads.ts';
import { REGION, type Json } from './template.ts';

const POLL_MS = 50;
// While nobody writes, it looks only at every so many polls.
const IDLE_POLLS = 10;

/** Feeds a table's stream to a function, in order. A new table of DynamoDB Local has one shard. */
export async function pumpStream(mapping: Json, lambda: Lambda, signal: AbortSignal, table: TableReads) {
  const { EventSourceArn: StreamArn, StartingPosition: ShardIteratorType, BatchSize: Limit } = mapping;
  const { StreamDescription } = await streams.describeStream({ StreamArn });
  const [{ ShardId }] = StreamDescription.Shards;
  let { ShardIterator } = await streams.getShardIterator({ StreamArn, ShardId, ShardIteratorType });
  while (!signal.aborted) {
    const { writes } = table;
    const { Records, NextShardIterator } = await streams.getRecords({ ShardIterator, Limit });
    const wanted = Records.filter((record) => passes(mapping.FilterCriteria, record)).map((record) => ({
      ...record,
      awsRegion: REGION,
      eventSourceARN: StreamArn,
      dynamodb: {
        ...record.dynamodb,
        ApproximateCreationDateTime: +record.dynamodb.ApproximateCreationDateTime / 1000,
      },
    }));
    if (wanted.length > 0) await deliver(mapping, lambda, wanted, signal);
    if (!NextShardIterator) throw new Error('The shard has closed, and the test host follows no other.');
    ShardIterator = NextShardIterator;
    for (let polls = 0; Records.length < Limit && polls < IDLE_POLLS && !signal.aborted; polls++) {
      await sleep(POLL_MS);
      if (Records.length > 0 || table.writes !== writes) break;
    }
  }
}

async function deliver(mapping: Json, lambda: Lambda, Records: Json[], signal: AbortSignal) {
  for (let retries = 0; retries <= mapping.MaximumRetryAttempts; retries++) {
    try {
      return await lambda.invoke({ Records });
    } catch (error) {
      if (signal.aborted) return;
      console.error(error);
      await sleep(POLL_MS);
    }
  }
  const QueueUrl = await queueUrlOf(mapping.DestinationConfig.OnFailure.Destination);
  await sqs.sendMessage({
    QueueUrl,
    MessageBody: JSON.stringify({ DDBStreamBatchInfo: { batchSize: Records.length } }),
  });
}
