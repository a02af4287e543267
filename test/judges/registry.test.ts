import { expect, it } from 'vitest';
import { checkDigitOf } from '../../shared/devices/check-upload.ts';
import { openRegistry } from '../devices/transport-suite.ts';
import { Random } from '../model/random.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { PYTHON, run } from './run.ts';

it("an IMEI's check digit is python-stdnum's", async () => {
  const random = new Random(2026);
  const imeis = Array.from({ length: 500 }, () => Array.from({ length: 14 }, () => random.between(0, 9)).join(''));
  const script =
    'import sys; from stdnum import luhn; print("".join(map(luhn.calc_check_digit, sys.stdin.read().split())))';
  expect(await run(PYTHON, ['-c', script], { input: imeis.join('\n') })).toBe(`${imeis.map(checkDigitOf).join('')}\n`);
});

it('gzip reads a full file of several pieces, and Python finds it to be one member', async () => {
  const { hub, admin, cno } = await openRegistry(embeddedHome);
  for (let first = 35_209_900_000_000; first < 35_209_900_020_000; first += 500)
    await cno.ok('POST', '/devices/flags', {
      records: [{ imei: `${first}`, to: `${first + 499}`, action: 'I', reason: '0011' }],
    });
  await admin.ok('POST', '/devices/downloads', {});
  const cwd = `${hub.data}/files/devices/PUBLIC/FULL/FORMAT2`;
  const plain = await cno.get('/devices/files/PUBLIC/FULL/FORMAT2/BLACK.FUL');
  expect(plain).toMatch(/>02>20000\n$/);
  expect(await run('gzip', ['-dc', 'BLACK.FUL.gz'], { cwd })).toBe(plain);
  const script = 'import zlib; print(len(zlib.decompress(open("BLACK.FUL.gz", "rb").read(), 31)))';
  expect(await run(PYTHON, ['-c', script], { cwd })).toBe(`${plain.length}\n`);
});
