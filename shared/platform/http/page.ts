import * as z from 'zod';
import { MAX_ANSWER_BYTES } from './route.ts';

export const MAX_PAGE_ITEMS = 1000;

const aLimit = `must be a whole number from 1 to ${MAX_PAGE_ITEMS}`;
export const limitSchema = z.coerce.number(aLimit).int(aLimit).min(1, aLimit).max(MAX_PAGE_ITEMS, aLimit).default(100);

/** Takes items until there are `limit` of them or they fill an answer. `more` says whether any were left. */
export async function fillPage<T, R>(
  items: AsyncIterable<T>,
  limit: number,
  present: (item: T) => R | undefined | Promise<R | undefined>,
): Promise<{ page: R[]; more: boolean }> {
  const page: R[] = [];
  let room = MAX_ANSWER_BYTES - 1024;
  for await (const item of items) {
    const shown = await present(item);
    if (shown === undefined) continue;
    room -= Buffer.byteLength(JSON.stringify(shown)) + 1;
    if (page.length === limit || (room < 0 && page.length > 0)) return { page, more: true };
    page.push(shown);
  }
  return { page, more: false };
}
