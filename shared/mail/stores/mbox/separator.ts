import type { Instant } from '../../../platform/time/instant.ts';
import { toUnicode } from '../../mime/charsets.ts';
import { MONTHS } from '../../mime/months.ts';
import { latin1 } from '../line-ends.ts';

export const MAX_SEPARATOR_BYTES = 1000;

// RFC 5322 4.3, and the names that mean one thing in Europe and Japan.
const HOURS = new Map(
  Object.entries({ UT: 0, UTC: 0, GMT: 0, Z: 0, WET: 0, WEST: 1, BST: 1, CET: 1, MET: 1, CEST: 2, MEST: 2, EET: 2 })
    .concat(Object.entries({ EEST: 3, JST: 9, EDT: -4, EST: -5, CDT: -5, CST: -6, MDT: -6, MST: -7, PDT: -7, PST: -8 }))
    .concat([['MET DST', 2]]),
);

const WEEKDAY = '(?:mon|tue|wed|thu|fri|sat|sun),? +';
const [MONTH, DAY, YEAR] = [`(?<month>${MONTHS.join('|')}) +`, '(?<day>\\d\\d?) +', '(?<year>\\d{4}|\\d\\d)'];
const TIME = '(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?';
const ZONE = '(?:gmt|utc)?[+-]\\d\\d:?\\d\\d|[+-]\\d\\d|[a-z]{1,5}(?: dst)?';
const END = `(?: +(?<late>${ZONE}))?(?: +\\(\\w+\\))?(?: +remote from \\S+)?$`;
// Matched from the right, since a quoted local part may hold anything.
const DATES = [
  `[ \\t]${WEEKDAY}${MONTH}${DAY}${TIME} +(?:(?<early>${ZONE}) +)?${YEAR}${END}`,
  `[ \\t]${WEEKDAY}${DAY}${MONTH}${YEAR} +${TIME}${END}`,
].map((pattern) => new RegExp(pattern, 'i'));

export interface Separator {
  /** Undefined for a stand-in such as `-`. */
  readonly sender?: string;
  /** Undefined if there is no such time. */
  readonly receivedAt?: Instant;
  /** One that we do not know, and took as UTC. */
  readonly unknownZone?: string;
  /** It has several words before its date, as a sentence has. */
  readonly isWordy: boolean;
}

/** @param line in Latin-1, and starting with `From ` */
export function readSeparator(line: string): Separator | undefined {
  if (line.length > MAX_SEPARATOR_BYTES) return undefined;
  const text = line.trimEnd();
  const match = DATES[0]!.exec(text) ?? DATES[1]!.exec(text);
  if (!match) return undefined;
  const { year = '', month = '', day, hour, minute, second = 0, early, late } = match.groups!;
  const fullYear = Number(year) + (year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900);
  const minutes = Date.UTC(fullYear, MONTHS.indexOf(month.toLowerCase()), Number(day), Number(hour), Number(minute));
  const isReal = new Date(minutes).getUTCDate() === Number(day) && Number(minute) < 60 && fullYear >= 1970;
  const zone = (early ?? late ?? 'UTC').toUpperCase();
  const offset = minutesAhead(zone);
  const sender = text.slice('From '.length, match.index).trim();
  return {
    sender: senderOf(sender),
    receivedAt: isReal ? Math.max(0, minutes + Number(second) * 1000 - (offset ?? 0) * 60_000) : undefined,
    unknownZone: offset === undefined ? zone : undefined,
    isWordy: sender.replace(/".*"/, '').includes(' '),
  };
}

function minutesAhead(zone: string): number | undefined {
  const [, sign, hours, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  if (sign) return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  return HOURS.has(zone) ? HOURS.get(zone)! * 60 : undefined;
}

function senderOf(text: string): string | undefined {
  if (/^(mailer-daemon(@.*)?|<>)$/i.test(text)) return '';
  // Thunderbird's, Eudora's and Gmail's stand-ins.
  if (/^(-?|\?+@\?+|\d+@xxx)$/.test(text) || text.length > 254) return undefined;
  // Mailman's archives spell out the @.
  return toUnicode(latin1(text.replace(/^<(.*)>$/, '$1').replace(/^(\S+) at (\S+)$/, '$1@$2')));
}

/** RFC 4155, Appendix A: ctime in UTC, which pads the day with a space. */
export function writeSeparator(sender: string, receivedAt: Instant): string {
  const [weekday, day, month, year, time] = new Date(receivedAt).toUTCString().split(/,? /);
  return `From ${sender} ${weekday} ${month} ${day!.replace(/^0/, ' ')} ${time} ${year}\n`;
}

/** Whether any line of the text could be taken for a separator. */
export function holdsSeparator(text: string): boolean {
  for (const [, line] of text.matchAll(/(?:^|\n)(From [^\n]*)/g)) if (readSeparator(line!)) return true;
  return false;
}
