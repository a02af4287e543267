import { allShards, shardOf } from '../../../platform/store/scan.ts';
import type { Key } from '../../../platform/store/store.ts';
import type { Entry } from '../rules/log.ts';
import { DE } from '../service.ts';
import type { Page } from './pages.ts';

/** Some of one file's lines, that belong on one page. Only a response's ever changes, when a later one repeats its lines. */
export interface LogRow extends Omit<Entry, 'text'> {
  /** With a CR between them. */
  readonly lines: string;
  /** One of them is on another page too. */
  readonly isWide?: true;
}

export const LOG_AREA = `${DE}.log`;
export const OPEN_AREA = `${DE}.open`;

export const LOG_PARTITIONS = allShards.map((shard) => `${LOG_AREA}#${shard}`);
export const OPEN_PARTITIONS = allShards.map((shard) => `${OPEN_AREA}#${shard}`);

export const logPartitionOf = (page: Page): string => LOG_PARTITIONS[shardOf(page)]!;

/** Marks a page that may have findings. Every addition writes it, and the review takes it away. */
export const openKey = (page: Page): Key<null> => ({ pk: OPEN_PARTITIONS[shardOf(page)]!, sk: page });

/** Block files are few, and are read together. */
export const BLOCKS_PARTITION = `${LOG_AREA}#blocks`;
/** Written with each of them, so that a reader can keep what it has. */
export const BLOCKS_HEAD: Key<null> = { pk: `${LOG_AREA}#blocks-head`, sk: 'head', steady: true };

export const entriesIn = (rows: readonly LogRow[]): Entry[] =>
  rows.flatMap(({ author, source, day, asked, file, lines }) =>
    lines.split('\r').map((text) => ({ author, source, day, asked, file, text })),
  );
