import { InvalidArgumentError, Option } from 'commander';
import { nationalNumber, selectionSchema } from '../../shared/porting/uk/numbers.ts';
import type { Routing } from '../../shared/porting/uk/records.ts';
import { CommandError } from '../api.ts';
import type { Cell } from '../daily/print.ts';

function selection(text: string): string[] {
  const { data } = selectionSchema.safeParse(text.split(',').map((item) => item.trim()));
  if (!data) throw new InvalidArgumentError('It must be Sections or their first digits, such as 01414,020.');
  return data;
}

export const sectionsOption = (): Option =>
  new Option('--sections <SECTIONS>', 'Sections or their first digits, with commas (default: all)').argParser(
    selection,
  );

export const numbersIn = (given: readonly string[]): string[] =>
  given.map((text) => {
    const number = nationalNumber(text);
    if (!number) throw new CommandError(`${text.slice(0, 60)} is not a UK number or prefix such as 01414960223.`);
    return number;
  });

export const ROUTING_COLUMNS: Readonly<Record<string, (routing: Partial<Routing>) => Cell>> = {
  ttl: (one) => one.ttl,
  pstn: (one) => one.pstn,
  ims: (one) => one.ims,
  'send-n': (one) => one.sendN,
};
