import { describe, expect, it } from 'vitest';
import { insert, plus, recordsOf, remove, type Registry } from '../../support/registry.ts';

const NAME = 'SAVED.UPD';
const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le');

/** Each is a way to save a file, and the fatal error that a strict organisation gets for it. */
const WAYS = [
  ['CRLF', crlf, '0004'],
  ['a byte order mark', (text) => `\xef\xbb\xbf${text}`, '0006'],
  ['no last LF', (text) => text.slice(0, -1), '0007'],
  ['blank lines at the end', (text) => `${text}\n\n`, '0007'],
  ['a blank line before the trailer', (text) => text.replace('\n90>', '\n\n90>'), '0005'],
  ['all of these', (text) => `\xef\xbb\xbf${crlf(text.replace('\n90>', '\n\n90>')).trimEnd()}`, '0006'],
  ['UTF-16', utf16, '0006'],
  ['UTF-16, big end first', (text) => utf16(text).swap16(), '0006'],
] as const;

export function savedFiles(hub: Registry) {
  describe('a file saved on Windows or in an editor', () => {
    it.each(WAYS)('is read like a clean one: %s', async (_, save) => {
      const { north } = hub;
      const [imei, comments] = [hub.fresh(), 'c'.repeat(100)];
      const records = [`${insert(imei)}>>>${comments}`, remove(plus(imei, 1))];
      expect(recordsOf(await north.send(NAME, save(north.file(NAME, records))))).toEqual([
        `60>0003>${plus(imei, 1)}0>${plus(imei, 1)}0>Record not found on database, line 3`,
      ]);
      expect((await north.lookUp(imei)).flags).toMatchObject([{ comments, line: 2 }]);
    });

    it('has its lines numbered as an editor shows them', async () => {
      const { north } = hub;
      const file = north.file(NAME, [remove(hub.fresh())]);
      expect(await north.send(NAME, crlf(`\n${file.replace('\n', '\n\n\n')}`))).toContain('database, line 5\n');
    });

    it('gets the letter of the text if its organisation is strict', async () => {
      const strict = await hub.join({ abbreviation: 'XXST', id: '001/PLMN/990200', kind: 'contributor', strict: true });
      const imei = hub.fresh();
      for (const [what, save, code] of WAYS) {
        const [record] = recordsOf(await strict.send(NAME, save(strict.file(NAME, [insert(imei)]))));
        expect.soft(record.slice(0, 7), what).toBe(`30>${code}`);
      }
      expect(await strict.upload('', `${insert(imei)}>note\r`, insert(imei))).toEqual([
        '60>0013>>>Field missing on field record identifier, line 2',
        `60>0011>${imei}0>${imei}0>Invalid characters on field clarify reason, line 3`,
      ]);
    });
  });
}
