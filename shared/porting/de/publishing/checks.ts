import type { Platform } from '../../../platform/platform.ts';
import { overlap } from '../../number-ranges.ts';
import { CALENDAR } from '../calendar.ts';
import { blocksAt } from '../log/blocks.ts';
import { namedBy } from '../log/pages.ts';
import { LogReader } from '../log/reader.ts';
import { listOperators } from '../operators.ts';
import { Claims, portOf } from '../rules/claims.ts';
import type { Entry } from '../rules/log.ts';
import { ownersOn } from '../rules/owners.ts';
import { readBlock, RETURNED } from '../wire/blocks.ts';
import type { Correction } from '../wire/corrections.ts';
import { Malformed } from '../wire/fields.ts';
import { LAST_DAY } from '../wire/file-names.ts';
import { queuedEntries, queuedIdOf, queueKey } from './queue.ts';

// Peers drop a faulty line in silence. So before one is queued, it is read as they would read it on its day.

const besides = (queued: readonly Entry[], added: readonly Entry[]): Entry[] =>
  queued.filter((one) => !added.some(({ author, text }) => author === one.author && text === one.text));

export async function faultOfCorrection(
  platform: Platform,
  entry: Entry,
  correction: Correction,
): Promise<string | undefined> {
  const { store } = platform;
  const [numbers, facts] = [namedBy(entry), await blocksAt(platform)];
  const queued = besides(await queuedEntries(store, entry.author, 'correction', entry.day), [entry]).filter((one) =>
    namedBy(one).some((range) => numbers.some((other) => overlap(range, other))),
  );
  const share = await new LogReader(store).shareOf([entry, ...queued].flatMap(namedBy));
  const { findings, objections } = new Claims([...share, ...queued, entry], facts);
  const objection = correction.kind === 'single-message' && objections.get(portOf(correction.record));
  if (objection) return `${objection.author} has objected to that port, which must be published afresh.`;
  const own = findings.find((finding) => finding.entry === entry);
  const spoiled = findings.find((finding) => queued.includes(finding.entry));
  if (own && 'original' in correction) {
    const id = queuedIdOf({ source: 'default', text: correction.original });
    if (await store.get(queueKey(entry.author, id)))
      return `That record is still queued, and a correction comes a day after its record. Take ${id} back instead.`;
  }
  const clash = (spoiled?.entry ?? queued[0])?.text;
  return (own ?? spoiled) && `${own?.reason ?? ''} ${clash ? `${clash} is queued. Take that back first.` : ''}`.trim();
}

/** The first fault among lines of block files or block error files, with that line's place. */
export async function faultOfBlocks(
  platform: Platform,
  added: readonly Entry[],
): Promise<{ place: number; reason: string } | undefined> {
  const { store } = platform;
  const [{ listed, entries, ownerOf }, operators] = await Promise.all([blocksAt(platform), listOperators(store)]);
  const hosted = operators.filter(({ kind }) => kind === 'hosted');
  const waiting = hosted.flatMap(({ code }) =>
    (['blocks', 'block-errors'] as const).map((source) => queuedEntries(store, code, source, added[0]!.day)),
  );
  const queued = besides((await Promise.all(waiting)).flat(), added);
  for (const [place, { source, author, text }] of added.entries()) {
    const block = source === 'blocks' ? readBlock(text) : undefined;
    if (!block || block instanceof Malformed) continue;
    const rival = queued.find((one) => {
      const other = one.author === author ? undefined : readBlock(one.text);
      return other && !(other instanceof Malformed) && other.owner !== RETURNED && overlap(other, block);
    });
    if (rival) return { place, reason: `${rival.author} has queued that block.` };
    if (block.owner === RETURNED && ownerOf(block) !== author)
      return { place, reason: `The node does not know it for a block of ${author}.` };
  }
  const { findings } = ownersOn(LAST_DAY, listed, [...entries, ...queued, ...added], CALENDAR);
  const finding = findings.find(({ entry }) => added.includes(entry));
  return finding && { place: added.indexOf(finding.entry), reason: finding.reason };
}
