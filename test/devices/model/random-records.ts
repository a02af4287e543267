import type { Random } from '../../model/random.ts';
import { plus } from '../../support/registry.ts';
import { listsOf, PAIRS, reasonsOf } from './read-record.ts';

/** Few, so that organisations meet on them. They lie across the end of a TAC. */
export const POOL = Array.from({ length: 40 }, (_, index) => plus('00100000999980', index));

const TEXTS = ['', '', '', 'Police', ' x ', '"a,b";\\', '=1+1', 'twenty characters...'];
const RUBBISH = [
  ...['', '', ' ', '5', 'G', 'W', 'R', 'i', '11', '0001', '0009', '0011', '0014', '0023', '0025', '0026', '0099'],
  ...['\xe9', 'a\tb', '0010000099998', '0010000099998X', '0010000099998000', '00100000999000', '00100001000999'],
  ...['x'.repeat(21), 'x'.repeat(26), 'x'.repeat(101), '>', '>>>x'],
];

/** Mostly what a sender might mean, given what the model holds, and now and then with fields spoilt. */
export function randomRecord(random: Random, sender, model) {
  const imei = random.pick(POOL);
  const own = model.held.get(imei)?.find(({ owner }) => owner === sender);
  const list = own && random.chance(0.8) ? own.list : random.pick(listsOf(sender));
  const action = random.chance(own ? 0.8 : 0.15) ? 'R' : 'I';
  const inserts = reasonsOf(sender).filter((reason) => reason in PAIRS[list]);
  const fitting = action === 'I' ? inserts : PAIRS[list][own?.reason];
  const reason = random.pick(fitting && random.chance(0.85) ? fitting : reasonsOf(sender));
  const written = (digits) => digits + (random.chance(0.5) ? random.between(0, 9) : '');
  const to = random.chance(0.3) ? written(plus(imei, random.between(-1, 4))) : '';
  const fields = ['55', written(imei), to, list, action, reason, ...[0, 1, 2].map(() => random.pick(TEXTS))];
  if (random.chance(0.2))
    do fields[random.between(0, 8)] = random.pick(RUBBISH);
    while (random.chance(0.4));
  const line = fields.join('>');
  return random.chance(0.7) ? line.replace(/>+$/, '') : line;
}
