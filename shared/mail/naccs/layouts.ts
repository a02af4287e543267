import * as z from 'zod';
import type { Key, Store } from '../../platform/store/store.ts';
import type { Layout } from './codec/layout.ts';
import { NOTICE, NOTICE_LAYOUT } from './codec/notices.ts';
import { NACCS_AREA } from './service.ts';

/** A request's layout goes by its procedure code, and a result's by its output code. */
export type Direction = 'requests' | 'results';

export const procedureCode = z.string().regex(/^[A-Z\d]{1,5}$/, 'must be 1 to 5 capitals or digits');
export const outputCode = z
  .string()
  .regex(/^[A-Z\d*][A-Z\d]{0,6}$/, 'must be 1 to 7 capitals or digits, perhaps starting with *');

const LAYOUT_AREA = `${NACCS_AREA}#layout`;
export const layoutPartition = (direction: Direction): string => `${LAYOUT_AREA}#${direction}`;
export const layoutKey = (direction: Direction, code: string): Key<Layout> => ({
  pk: layoutPartition(direction),
  sk: code,
  steady: true,
});

/** Takes any text as the code. */
export async function findLayout(store: Store, direction: Direction, code: string): Promise<Layout | undefined> {
  if (direction === 'results' && code === NOTICE) return NOTICE_LAYOUT;
  return outputCode.safeParse(code).success ? (await store.get(layoutKey(direction, code)))?.data : undefined;
}
