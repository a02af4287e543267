import { createHash } from 'node:crypto';

// Made-up subscribers. All that one holds follows from its index, so any answer can be checked without a table.

export const imsiAt = (index: number): string => String(214_070_000_000_000 + index);
// In another order than the IMSIs, as an operator's numbers are.
export const msisdnAt = (index: number): string => String(34_600_000_000 + ((index * 7_654_321) % 100_000_000));
const secretsAt = (index: number): string => createHash('sha512').update(String(index)).digest('hex');
export const passwordAt = (index: number): string => `p${secretsAt(index).slice(64, 79)}`;

export function* subscriberFile(subscribers: number): Generator<string> {
  yield 'imsi,msisdn,k,opc,values.password,values.proxy\n';
  for (let index = 0; index < subscribers; index++) {
    const [k, opc] = secretsAt(index).match(/.{32}/g)!;
    yield `${imsiAt(index)},+${msisdnAt(index)},${k},${opc},${passwordAt(index)},p${index % 8}.example.net\n`;
  }
}
