import { batchesOf, readContents } from '../../../shared/mail/contents.ts';
import { folded, readCriteria, type Candidate, type Criterion } from '../../../shared/mail/imap/search.ts';
import { toUnicode } from '../../../shared/mail/mime/charsets.ts';
import { decodeText, headerFields, sentDay } from '../../../shared/mail/mime/headers.ts';
import { outlineOf } from '../../../shared/mail/mime/outline.ts';
import { searchableText } from '../../../shared/mail/mime/text.ts';
import type { Wire } from '../wire.ts';
import { no, type Command } from './session.ts';

/** Each is worked out only if a key asks for it. */
function opened(candidate: Candidate, bytes: Buffer): Candidate {
  let header: ReturnType<typeof headerFields> | undefined;
  let text: ReturnType<typeof searchableText> | undefined;
  const decoded = new Map<string, string[]>();
  const valuesOf = (wanted: string): string[] =>
    (header ??= headerFields(bytes)).filter(({ name }) => name === wanted).map(({ value }) => value);
  return {
    ...candidate,
    fields(name) {
      if (!decoded.has(name))
        decoded.set(
          name,
          valuesOf(name).map((value) => folded(decodeText(value))),
        );
      return decoded.get(name)!;
    },
    sentDay: () => sentDay(valuesOf('date')[0] ?? '') ?? null,
    text() {
      if (text) return text;
      const found = searchableText(bytes, outlineOf(bytes));
      return (text = { header: folded(found.header), body: folded(found.body) });
    },
  };
}

/** A thousand keys on a large message take long, so it is judged in turns, each going on from the last one's verdicts. */
async function meets(wire: Wire, criterion: Criterion, message: Candidate): Promise<boolean> {
  const verdicts = new Map<Criterion, boolean | undefined>();
  for (;;) {
    const before = verdicts.size;
    const judge = (key: Criterion): boolean | undefined => {
      if (!verdicts.has(key) && (verdicts.size === before || !wire.isTurnOver)) verdicts.set(key, key(message));
      return verdicts.get(key);
    };
    const verdict = criterion({ ...message, judge });
    await wire.keepUp();
    wire.check();
    if (verdict !== undefined) return verdict;
  }
}

export const searchCommand: Command = {
  state: 'selected',
  updates: 'no-expunge',
  takesUid: true,
  async run(session, tokens, byUid) {
    const { profile, isDocomo, mailstore } = session;
    const [selection, { wire }] = [session.selection!, session.client];
    const charset = tokens.space().skip('CHARSET ')
      ? ([tokens.astring().toUpperCase(), tokens.space()] as const)[0]
      : 'US-ASCII';
    if (!profile.charsets.includes(charset))
      return no(`BADCHARSET (${profile.charsets.join(' ')})`, 'This charset is not known.');
    // docomo sends no news with a BAD, so there it cannot come first.
    if (!isDocomo) await selection.update(false);
    const criterion = readCriteria(tokens, {
      decode: (text) => toUnicode(Buffer.from(text, 'latin1'), charset === 'US-ASCII' ? undefined : charset),
      messages: selection.entries.length,
      lastUid: selection.entries.at(-1)?.uid ?? 0,
      offsetMinutes: profile.offsetMinutes,
      isLimited: isDocomo,
    });
    tokens.end();
    if (isDocomo) await selection.update(false);
    const [found, unread] = [[] as Candidate[], [] as (Candidate & { id: string; size: number })[]];
    for (const [place, entry] of selection.entries.entries()) {
      const candidate = { entry, number: place + 1, isRecent: selection.recency.has(entry) };
      const verdict = !selection.ghosts.has(entry.uid) && criterion(candidate);
      if (verdict) found.push(candidate);
      if (verdict === undefined) unread.push({ ...candidate, id: entry.id, size: entry.size });
      if (wire.isTurnOver) await wire.keepUp().then(() => wire.check());
    }
    for (const batch of batchesOf(unread)) {
      await session.client.holding(batch, async () => {
        for (const [at, bytes] of (await readContents(mailstore.platform, batch)).entries())
          if (bytes && (await meets(wire, criterion, opened(batch[at]!, bytes)))) found.push(batch[at]!);
      });
    }
    const numbers = found.map(({ entry, number }) => (byUid ? entry.uid : number)).sort((a, b) => a - b);
    return session.say(['SEARCH', ...numbers].join(' '));
  },
};
