import { ANSWERED, DELETED, DRAFT, FLAGGED, flagOf, hasFlag, SEEN } from '../flags.ts';
import type { Entry } from '../folders/rows.ts';
import { dayOf, readDay } from './dates.ts';
import { finderOf, type Finder } from './finder.ts';
import { isInSet, readSet, resolveSet } from './sequence-set.ts';
import { BadCommand, type Tokens } from './tokens.ts';

/** A message as far as it has been read. Its text is `folded`. */
export interface Candidate {
  readonly entry: Entry;
  readonly number: number;
  readonly isRecent: boolean;
  /** Each field's values, by its name in lower case. */
  readonly fields?: (name: string) => readonly string[];
  /** Null if its Date cannot be read. */
  readonly sentDay?: () => string | null;
  readonly text?: () => { readonly header: string; readonly body: string };
  /** Runs a key that reads text. Undefined if it has to wait for another turn. */
  readonly judge?: (key: Criterion) => boolean | undefined;
}

/** Undefined if more of the message must be read. So a key on flags spares the reading of what it rules out. */
export type Criterion = (candidate: Candidate) => boolean | undefined;

export interface SearchContext {
  /** From the command's CHARSET to Unicode. */
  readonly decode: (wireText: string) => string;
  readonly messages: number;
  readonly lastUid: number;
  readonly offsetMinutes: number;
  /** docomo's port reads no message in a search. */
  readonly isLimited: boolean;
}

// Sorting a run of marks takes the square of its length, so long ones are broken up (Unicode's UAX #15, section 13).
const MARKS = /[\p{M}\uff9e\uff9f]{30}/gu;

// Two Arabic ligatures unfold to 18 and 8 letters, which would multiply a mail in memory. Noncharacters stand for them.
const withoutPhrases = (text: string): string => text.replaceAll('\ufdfa', '\ufdd0').replaceAll('\ufdfb', '\ufdd1');

/** Case, and the width of Japanese letters, make no difference. */
export const folded = (text: string): string =>
  withoutPhrases(text).replace(MARKS, '$&\u034f').normalize('NFKC').toLowerCase();

const FLAG_KEYS = new Map(Object.entries({ ANSWERED, DELETED, DRAFT, DRAFTS: DRAFT, FLAGGED, SEEN }));
// docomo, table 3.3-1. It also lacks TEXT and BODY, which find nothing.
const LACKING = new Set('BCC CC FROM HEADER LARGER SENTBEFORE SENTON SENTSINCE SMALLER SUBJECT TO'.split(' '));
const MAX_KEYS = 1000;

const not =
  (criterion: Criterion): Criterion =>
  (candidate) => {
    const verdict = criterion(candidate);
    return verdict === undefined ? undefined : !verdict;
  };

const all =
  (criteria: readonly Criterion[]): Criterion =>
  (candidate) => {
    let verdict: boolean | undefined = true;
    for (const criterion of criteria) {
      const one = criterion(candidate);
      if (one === false) return false;
      if (one === undefined) verdict = undefined;
    }
    return verdict;
  };

const reading =
  (key: Criterion): Criterion =>
  ({ judge }) =>
    judge?.(key);

const flagged =
  (flag: string): Criterion =>
  ({ entry }) =>
    hasFlag(entry.flags, flag);

const compared = (key: string, day: string, wanted: string): boolean =>
  key.endsWith('BEFORE') ? day < wanted : key.endsWith('ON') ? day === wanted : day >= wanted;

/** The 36 keys of RFC 3501, 6.4.4. */
export function readCriteria(tokens: Tokens, context: SearchContext): Criterion {
  const { decode, offsetMinutes, isLimited } = context;
  const needle = (): Finder => finderOf(folded(decode(tokens.space().astring())));
  const inField = (name: string, wanted: Finder): Criterion => {
    return reading(({ fields }) => fields!(name.toLowerCase()).some(wanted));
  };
  const inner = (): Criterion => tokens.space().nested(readKey);
  let keys = 0;

  function readKey(): Criterion {
    if (++keys > MAX_KEYS) throw new BadCommand(`A search may have ${MAX_KEYS} keys.`);
    if (tokens.sees('(')) return tokens.nested(() => all(tokens.list(readKey)));
    if (tokens.maybe(/(?=[\d*])/y) !== undefined) {
      const ranges = resolveSet(readSet(tokens), context.messages);
      return ({ number }) => isInSet(ranges, number);
    }
    const key = tokens.word();
    if (isLimited && LACKING.has(key)) throw new BadCommand(`There is no search by ${key} here.`);
    const flag = FLAG_KEYS.get(key.replace(/^UN/, ''));
    if (flag) return key.startsWith('UN') ? not(flagged(flag)) : flagged(flag);
    switch (key) {
      case 'ALL':
        return () => true;
      case 'RECENT':
      case 'OLD':
        return ({ isRecent }) => isRecent === (key === 'RECENT');
      case 'NEW':
        return ({ isRecent, entry }) => isRecent && !hasFlag(entry.flags, SEEN);
      case 'KEYWORD':
      case 'UNKEYWORD': {
        const has = flagged(flagOf(tokens.space().atom()) ?? tokens.fail('a keyword'));
        return key === 'KEYWORD' ? has : not(has);
      }
      case 'NOT':
        return not(inner());
      case 'OR':
        return not(all([not(inner()), not(inner())]));
      case 'UID': {
        const ranges = resolveSet(readSet(tokens.space()), context.lastUid);
        return ({ entry }) => isInSet(ranges, entry.uid);
      }
      case 'LARGER':
      case 'SMALLER': {
        const size = tokens.space().number();
        return ({ entry }) => (key === 'LARGER' ? entry.size > size : entry.size < size);
      }
      case 'BEFORE':
      case 'ON':
      case 'SINCE': {
        const wanted = readDay(tokens.space());
        return ({ entry }) => compared(key, dayOf(entry.receivedAt, offsetMinutes), wanted);
      }
      case 'SENTBEFORE':
      case 'SENTON':
      case 'SENTSINCE': {
        const wanted = readDay(tokens.space());
        // With no date, a message counts as older than any, as in Dovecot.
        return ({ sentDay }) => sentDay && compared(key, sentDay() ?? '1970-01-01', wanted);
      }
      case 'BCC':
      case 'CC':
      case 'FROM':
      case 'SUBJECT':
      case 'TO':
        return inField(key, needle());
      case 'HEADER':
        return inField(tokens.space().astring(), needle());
      case 'BODY':
      case 'TEXT': {
        const wanted = needle();
        if (isLimited) return () => false;
        return reading(({ text }) => wanted(text!().body) || (key === 'TEXT' && wanted(text!().header)));
      }
      default:
        throw new BadCommand(`There is no search key ${key}.`);
    }
  }

  return all(tokens.several(readKey));
}
