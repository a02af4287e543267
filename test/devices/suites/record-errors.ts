import { describe, expect, it } from 'vitest';
import { fileOf, insert, plus, remove, SYSTEM, type Registry } from '../../support/registry.ts';

/** Each is a record, its code, its message, and the echo of its IMEIs if that is not `imei` twice. */
function casesFor(imei: string, list: string) {
  const [echo, short, next] = [`${imei}0`, imei.slice(1), plus(imei, 1)];
  const good = `55>${imei}>>B>I>0011`;
  return [
    ['55>>>B>I>0011', '0013', 'Field missing on field IMEI from', '>'],
    [`55>>${imei}>B>I>0011`, '0013', 'Field missing on field IMEI from', `>${echo}`],
    [insert(short), '0009', 'Field too short on field IMEI from', `${short}>${short}`],
    [insert('12AB'), '0009', 'Field too short on field IMEI from', '12AB>12AB'],
    [insert(`${imei}78`), '0012', 'Field too long on field IMEI from', `${imei}7>${imei}7`],
    [insert(`${short}X`), '0016', 'Invalid IMEI_from', `${short}X>${short}X`],
    [insert(`${imei}X`), '0016', 'Invalid IMEI_from', `${imei}X>${imei}X`],
    [insert(` ${imei}`), '0016', 'Invalid IMEI_from', ` ${imei}> ${imei}`],
    [insert('3.52099001E+14'), '0016', 'Invalid IMEI_from', '3.52099001E+14>3.52099001E+14'],
    [insert('12\x00\xe9'), '0011', 'Invalid characters on field IMEI from', '12??>12??'],
    [`55>${imei}>${short}>B>I>0011`, '0009', 'Field too short on field IMEI to', `${echo}>${short}`],
    [`55>${imei}>${imei}78>B>I>0011`, '0012', 'Field too long on field IMEI to', `${echo}>${imei}7`],
    [`55>${imei}>${short}X>B>I>0011`, '0016', 'Invalid IMEI_to', `${echo}>${short}X`],
    [`55>${imei}>${imei}\t>B>I>0011`, '0011', 'Invalid characters on field IMEI to', `${echo}>${imei}?`],
    [`55>${imei}`, '0013', `Field missing on field ${list}`],
    [insert(imei, '0011', 'X'), '0012', `Invalid ${list}`],
    [insert(imei, '0011', 'b'), '0012', `Invalid ${list}`],
    [insert(imei, '0001', 'W'), '0012', `Invalid ${list}`],
    [insert(imei, '0011', 'BB'), '0012', `Field too long on field ${list}`],
    [insert(imei, '0011', 'B\x7f'), '0011', `Invalid characters on field ${list}`],
    [`55>${imei}>>B>>0011`, '0013', 'Field missing on field list action'],
    [`55>${imei}>>B>D>0011`, '0012', 'Invalid list action'],
    [`55>${imei}>>B>Insert>0011`, '0012', 'Field too long on field list action'],
    [`55>${imei}>>B>I`, '0013', 'Field missing on field reason'],
    [insert(imei, '11'), '0010', 'Invalid reason'],
    [insert(imei, '0099'), '0010', 'Invalid reason'],
    [insert(imei, 'lost'), '0010', 'Invalid reason'],
    [insert(imei, '00011'), '0012', 'Field too long on field reason'],
    [`${good}>${'c'.repeat(21)}`, '0012', 'Field too long on field clarify reason'],
    [`${good}>>${'s'.repeat(26)}`, '0012', 'Field too long on field source of request'],
    [`${good}>>>${'c'.repeat(101)}`, '0012', 'Field too long on field comments'],
    [`${good}>${'\xe9'.repeat(21)}`, '0011', 'Invalid characters on field clarify reason'],
    [`${good}>>Polic\xc3\xada`, '0011', 'Invalid characters on field source of request'],
    [`${good}>>>a\rb`, '0011', 'Invalid characters on field comments'],
    [`${good}>>>"a>b"`, '0012', 'Invalid comments'],
    [`${good}>>>>>late`, '0012', 'Invalid comments'],
    [good.replace('55', '15'), '0012', 'Invalid record identifier'],
    [`55>${next}>${imei}>B>I>0011`, '0009', 'Negative IMEI range defined', `${next}0>${echo}`],
    [`55>${imei}>${plus(imei, 500)}>B>I>0011`, '0012', 'Invalid IMEI to', `${echo}>${plus(imei, 500)}0`],
    // Fields from left to right, then the range, then what is stored.
    [`55>${short}>>X>X>X`, '0009', 'Field too short on field IMEI from', `${short}>${short}`],
    [`55>${imei}>>B>X>X`, '0012', 'Invalid list action'],
    [`55>${imei}>>B>I>0099>\xe9`, '0010', 'Invalid reason'],
    [`55>${next}>${imei}>B>R>0014>>>\xe9`, '0011', 'Invalid characters on field comments', `${next}0>${echo}`],
    [`55>${next}>${imei}>B>R>0014`, '0009', 'Negative IMEI range defined', `${next}0>${echo}`],
    [remove(`${imei}7`), '0003', 'Record not found on database', `${imei}7>${imei}7`],
  ];
}

export function recordErrors(hub: Registry) {
  describe.each([
    ['north', 'Device Status List', 'Contributor'],
    ['elder', 'coloured list', 'CNO'],
  ])('the log of %s', (role, list, other) => {
    it('gives one error for each bad record, whose neighbours are applied', async () => {
      const [sender, imei] = [hub[role], hub.fresh()];
      const [cases, before, after] = [casesFor(imei, list), plus(imei, 600), plus(imei, 601)];
      const errors = cases.map(
        ([, code, message, echo = `${imei}0>${imei}0`], index) => `60>${code}>${echo}>${message}, line ${index + 3}`,
      );
      const file = sender.file('BAD.UPD', [insert(before), ...cases.map(([record]) => record), insert(after)]);
      expect(await sender.send('BAD.UPD', file)).toBe(fileOf('BAD.LOG', SYSTEM, '260303', errors));
      expect((await sender.lookUps([before, imei, after])).map(({ blocked }) => blocked)).toEqual([true, false, true]);
    });

    it('words each error and notice that depends on what is stored', async () => {
      const [sender, stolen] = [hub[role], hub.fresh()];
      const cloned = plus(stolen, 1);
      await hub.insurer.upload(insert(stolen), insert(cloned, '0016'));
      expect(
        await sender.upload(
          ...[remove(stolen), insert(stolen), insert(`${stolen}9`, '0010'), remove(stolen, '0018'), insert(cloned)],
        ),
      ).toEqual([
        `60>0002>${stolen}0>${stolen}0>Record owned by another ${other}, remove request ignored, line 2`,
        `70>0100>${stolen}0>${stolen}0>Suspected duplicate, line 3`,
        `60>0001>${stolen}9>${stolen}9>Record already exists, line 4`,
        `60>0017>${stolen}0>${stolen}0>Reason code mismatch. Cannot remove IMEI from list with reason code 0018, line 5`,
        `70>0101>${cloned}0>${cloned}0>Known duplicate, line 6`,
      ]);
    });
  });

  describe('a range', () => {
    const range = (first, from, to, rest = 'I>0011') => `55>${plus(first, from)}>${plus(first, to)}>B>${rest}`;

    it('has up to 500 IMEIs, counted on 14 digits, each of which can be removed alone', async () => {
      const { north } = hub;
      const first = hub.fresh();
      const [last, single] = [plus(first, 499), plus(first, 700)];
      const records = [`55>${first}0>${last}9>B>I>0011`, remove(plus(first, 7)), `55>${single}9>${single}1>B>I>0011`];
      expect(await north.codes(...records)).toEqual(['ok', 'ok', 'ok']);
      const found = await north.lookUps(Array.from({ length: 1000 }, (_, index) => plus(first, index - 1)));
      const blocked = found.filter(({ blocked }) => blocked).map(({ imei }) => imei - Number(first));
      expect(blocked).toEqual([...Array(500).keys(), 700].filter((offset) => offset !== 7));
    });

    it('is all or nothing, and gets the error of its lowest IMEI or its gravest notice', async () => {
      const { north, south } = hub;
      const first = hub.fresh();
      await south.upload(insert(plus(first, 1)), insert(plus(first, 11)), insert(plus(first, 12), '0016'));
      await north.upload(insert(plus(first, 2), '0010'), insert(plus(first, 3)));
      const removals = [0, 1, 2, 3].map((from) => range(first, from, 4, 'R>0014'));
      expect(await north.codes(range(first, 0, 4), ...removals)).toEqual(['0001', '0003', '0002', '0017', '0003']);
      const found = await north.lookUps([0, 1, 2, 3, 4].map((offset) => plus(first, offset)));
      expect(found.map(({ instances }) => instances)).toEqual([0, 1, 1, 1, 0]);
      expect(await north.upload(range(first, 10, 13))).toEqual([
        `70>0101>${plus(first, 10)}0>${plus(first, 13)}0>Known duplicate, line 2`,
      ]);
    });
  });
}
