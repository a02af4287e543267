import { reasonsOf } from '../../../shared/porting/de/itex/wire/reasons.ts';
import type { Random } from '../../model/random.ts';

const FORMED = [
  'D001-033',
  'XXXX-031',
  'P102-XXX',
  '0371',
  '96U/28610/28610/271',
  '1960/350',
  '06000800',
  'DE',
  '7',
  '002',
];
const LETTERS = [...'aZ09 äÖßÿ§+:\'?,\\"<'];

function anyValue(random: Random, { length, values, form, isDate }) {
  if (isDate) return `20${random.between(10, 99)}-${random.between(10, 12)}-${random.between(10, 28)}`;
  if (values) return random.pick(values);
  if (form) return random.pick(FORMED.filter((one) => one.length <= length && form[0].test(one)));
  if (length >= 4 && random.chance(0.1)) return `B0${random.between(10, 23)}`;
  return `x${Array.from({ length: random.between(0, length - 1) }, () => random.pick(LETTERS)).join('')}`;
}

/** A record of this type, with what the tables' remarks demand. */
export function anyContent(random: Random, { slots, kind, message, classes }) {
  const content = {};
  for (const { segments, least, most, isTolerated } of slots) {
    const { name, fields, repeats } = random.pick(segments);
    const all = Array.from({ length: isTolerated ? 0 : random.between(least, Math.min(most, 3)) }, () =>
      Object.fromEntries(
        Object.entries(fields)
          .filter(([, field]) => field.length > 0 && (field.mandatory || random.chance(0.5)))
          .map(([key, field]) => [key, anyValue(random, field)]),
      ),
    );
    if (all.length > 0) content[name] = repeats ? all : all[0];
  }
  const set = (name: string, values: object) => [content[name] ?? []].flat().map((one) => Object.assign(one, values));
  set('order', { kind, message });
  set('numbers', { areaCode: '030', switchboard: '0', extensionsFrom: '00', extensionsTo: '29' });
  set('copper', { method: 'H04', pair2: '04010657' });
  set('fibre', { fibre2: '04010657' });
  set('cca', { variant: 'CCA-B' });
  set('lines', { appointment: 'N' });
  set('bracket', { orders: '998' });
  if (!content.reply) return content;
  const fitting = Object.entries(reasonsOf(kind, message)).filter(
    ([reason, [first]]) => (classes?.includes(first) ?? true) && (reason !== 'SON' || content.remark),
  );
  const [reason, [first]] = content.contractDates ? ['AVB', ['B3']] : random.pick(fitting);
  set('reply', { reason, class: first, date: '2026-03-12' });
  if (first === 'A2') delete content.reply.date;
  return content;
}
