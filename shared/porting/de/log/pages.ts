import { hash } from 'node:crypto';
import { offset, single, type NumberRange } from '../../number-ranges.ts';
import type { Entry } from '../rules/log.ts';
import { readCorrection } from '../wire/corrections.ts';
import { Malformed } from '../wire/fields.ts';
import { readRecord } from '../wire/records.ts';

/** 10,000 numbers of one length, as ten digits that sort as the numbers do. Part of the stored format. */
export type Page = string;

export const pageOf = (number: string): Page =>
  (number.length < 10 ? '0' : '') + number.length + number.slice(0, -4).padStart(8, '0');

export function numbersOn(page: Page): NumberRange {
  const length = Number(page.slice(0, 2));
  return { from: `${page}0000`.slice(-length), to: `${page}9999`.slice(-length) };
}

export function pagesOver({ from, to }: NumberRange): Page[] {
  const pages = [pageOf(from)];
  if (from !== to) for (const last = pageOf(to); pages.at(-1) !== last;) pages.push(offset(pages.at(-1)!, 1));
  return pages;
}

/** A line that is no record meets its correction under one of 1,000 numbers that nobody can have. */
const standIn = (text: string): NumberRange =>
  single(`00000${String(parseInt(hash('md5', text.trim()).slice(0, 6), 16) % 1000).padStart(3, '0')}0000`);

export const isStandIn = ({ from }: NumberRange): boolean => from.startsWith('0');

function numbersOf(text: string): NumberRange {
  const record = readRecord(text);
  return record instanceof Malformed ? standIn(text) : record;
}

/** The numbers under which a line is filed. What is wrong with it is shown on the page of the first. */
export function namedBy({ source, text }: Pick<Entry, 'source' | 'text'>): NumberRange[] {
  if (source !== 'correction') return [numbersOf(text)];
  const correction = readCorrection(text);
  if (correction instanceof Malformed) return [standIn(text)];
  return [
    ...('record' in correction ? [correction.record] : []),
    ...('original' in correction ? [numbersOf(correction.original)] : []),
  ];
}
