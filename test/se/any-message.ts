import fc from 'fast-check';
import { TABLES, type Frame } from './frames.ts';

const letter = fc.oneof(fc.integer({ min: 0x20, max: 0x7e }), fc.integer({ min: 0xa0, max: 0xff }), fc.constant(0xff));
const textOf = (minLength: number, maxLength: number) =>
  fc.array(letter, { minLength, maxLength }).map((codes) => String.fromCharCode(...codes));
// A text of 255 octets has the flag as its length.
const text = fc.oneof({ arbitrary: textOf(1, 12), weight: 8 }, fc.constant('ÿ'.repeat(255)));
const between = (min: number, max: number) => fc.integer({ min, max }).map(String);

const time = fc
  .date({ min: new Date('2000-01-01'), max: new Date('2199-12-31'), noInvalidDate: true })
  .map((date) => date.toISOString().replace(/\D/g, '').slice(0, 14));
const causes = fc.array(
  fc.oneof(
    fc.record({ code: fc.constantFrom('0', '1', '6', '7', '8', '99'), explanation: text }),
    fc.record({ code: fc.constantFrom('2', '3', '4', '5', '8', '9', '10', '11') }),
  ),
  { minLength: 1, maxLength: 4 },
);

const VALUES: [RegExp, fc.Arbitrary<unknown>][] = [
  [/^(sender|receiver)$|Network|ServiceProvider/, fc.stringMatching(/^[A-Z0-9]{1,8}$/)],
  [/imestamp|Time$|Date$/, time],
  [/essageId/, between(20261, 20269999)],
  [/^version|OrderNumber/, between(1, 99)],
  [/^retain/, fc.constantFrom('Yes', 'No')],
  [/Number$|Phone|Fax/, between(100000, 999999).map((digits) => `468${digits}0`)],
  [/^result/, fc.constantFrom('OK', 'Not OK')],
  [/^priority/, fc.constantFrom('No priority', 'Priority')],
  [/^rejectCauses/, causes],
  [/./, text],
];

/** A well-formed message of one type. */
export function anyMessage(type: string): fc.Arbitrary<Frame> {
  const names = TABLES[type].map((name) => name.replace('?', ''));
  const values = Object.fromEntries(names.map((name) => [name, VALUES.find(([shape]) => shape.test(name))[1]]));
  const requiredKeys = TABLES[type].filter((name) => !name.endsWith('?'));
  return fc.record(values, { requiredKeys }).map((fields) => {
    const message: Frame = { type, ...fields };
    delete message.lastNumber;
    if (message.firstNumber) message.lastNumber = message.firstNumber.replace(/0$/, '9');
    if (type === 'P5') message.lastNewNumber = message.firstNewNumber.replace(/0$/, '9');
    if (type === 'P3' && !message.firstNumber) message.portingId ??= 'X';
    if (type === 'Q1')
      [message.disconnectTime, message.vacancyEndTime] = [message.disconnectTime, message.vacancyEndTime].sort();
    if (/^[ABC]2$/.test(type)) message.result = message.rejectCauses ? 'Not OK' : 'OK';
    return message;
  });
}

export const anyOfAll = fc.oneof(...Object.keys(TABLES).map(anyMessage));
