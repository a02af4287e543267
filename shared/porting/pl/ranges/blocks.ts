import type { Assignment, BlockList } from '../../plan/block-list.ts';
import { plansOf } from '../../plan/versions.ts';
import { PL, type NumberType } from '../service.ts';

/** A decision of UKE's: the D layer. */
export type Block = Assignment<NumberType>;

export const { planAt, loadPlan } = plansOf<Block>(PL);

const kinds: Record<NumberType, string[]> = {
  1: ['geographic', 'fixed', 'FIX', 'stacjonarna', 'geograficzna', 'stacjonarna geograficzna'],
  2: ['intelligent network', 'IN', 'sieć inteligentna', 'usługi sieci inteligentnej'],
  3: ['non-geographic', 'VoIP', 'AB=39', 'stacjonarna niegeograficzna'],
  7: ['mobile', 'ruchoma', 'komórkowa', 'sieci ruchome', 'niegeograficzna dla sieci ruchomych'],
  9: ['M2M', 'sieci M2M'],
  10: ['cross-border M2M', 'M2M transgraniczna', 'M2M transgraniczne', 'sieci M2M transgraniczne'],
};

const HEADINGS = {
  from: ['number-from', 'od', 'numer od', 'początek zakresu', 'początek zakresu numeracji'],
  to: ['number-to', 'do', 'numer do', 'koniec zakresu', 'koniec zakresu numeracji'],
  holder: ['using-operator', 'PT', 'przedsiębiorca', 'przedsiębiorca telekomunikacyjny'],
  kind: ['number-type', 'typ', 'typ numeracji'],
} as const;

export const BLOCK_LIST: BlockList = {
  kinds,
  aliases: Object.fromEntries(
    (['from', 'to', 'holder', 'kind'] as const).flatMap((column) => HEADINGS[column].map((word) => [word, column])),
  ),
  numberOf: (digits) => digits.replace(/^(?:00)?48(?=\d{9}$)/, ''),
  codePage: 'windows-1250',
  newHolder: { kind: 'operator' },
};
