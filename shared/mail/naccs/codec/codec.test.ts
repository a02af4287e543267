import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readInterchange, readXmlRequest } from './documents.ts';
import { CodecError } from './errors.ts';
import { fromEuc, toEuc } from './euc-jp.ts';
import { readFields, writeFields } from './fields.ts';
import { layoutSchema } from './layout.ts';
import { checkRequestForm, readRequestMail, readResultMail, writeMail } from './mail.ts';
import { cutToLength, linesOf, masked, readHeader, REQUEST, RESULT, writeMessage } from './message.ts';

const seeded = { seed: 11, numRuns: 300 };
const field = (name, width = 5, repeat?) => ({ name: `f${name}`, type: 'an', width, repeat });
const fields = (names, width?) => names.map((name) => field(name, width));
const split = (text) => text.split('\r\n').slice(0, -1);

describe('the examples of 3.1.2.2', () => {
  const four = fields([1, 2, 3, 4], 8);
  const third = [...fields([1, 2]), field(3, 5, 3), field(4)];
  const fourth = [...fields([1, 2, 3]), field(4, 5, 3)];
  const group = [...fields([1, 2]), { name: 'g', repeat: 3, items: fields([3, 4, 5]) }];
  const nested = [
    ...fields([1, 2, 3]),
    field(4, 5, 3),
    field(5),
    { name: 'g', repeat: 3, items: [...fields([6, 7]), field(8, 5, 3), field(9)] },
  ];
  const grouped = {
    f1: 'US',
    g: [
      { f3: 'IN', f4: 'CA', f5: 'NY' },
      { f3: 'MI', f4: 'FL' },
    ],
  };

  // Each has its lines as a request or a notice, and then as any other result.
  it.each([
    ['1 and 6', four, { f1: 'USA', f4: 'LA' }, 'USA,,,LA', 'USA,,,LA'],
    ['2 and 7', four, { f1: 'USA', f3: 'LA' }, 'USA,,LA', 'USA,,LA,'],
    ['3', third, { f1: 'US', f3: ['CA', 'NY'], f4: 'UK' }, 'US,,CA,NY,,UK', 'US,,CA,NY,,UK'],
    ['4', fourth, { f1: 'US', f4: ['CA', 'NY'] }, 'US,,,CA,NY', 'US,,,CA,NY'],
    ['5 and 10', group, grouped, 'US,,IN,CA,NY,MI,FL', 'US,,IN,CA,NY,MI,FL,'],
    ['8', third, { f1: 'US', f2: 'CA' }, 'US,CA', 'US,CA,,,,'],
    ['9', fourth, { f1: 'US', f2: 'NY' }, 'US,NY', 'US,NY,,'],
    [
      '11',
      nested,
      { f1: 'US', f3: 'IN', f4: ['CA', 'NY'], g: [{ f6: 'MI', f7: 'FL', f8: ['OR'] }] },
      'US,,IN,CA,NY,,,MI,FL,OR',
      'US,,IN,CA,NY,,,MI,FL,OR,,,',
    ],
  ])('%s', (_, items, values, trimmed, whole) => {
    const layout = layoutSchema.parse(JSON.parse(JSON.stringify({ items })));
    for (const [isTrimmed, expected] of [
      [true, trimmed],
      [false, whole],
    ]) {
      const lines = expected.split(',').map((value) => value.padEnd(items[0].width));
      expect(split(writeFields(layout, values, isTrimmed))).toEqual(lines);
      expect(readFields(layout, lines, isTrimmed)).toEqual(values);
    }
  });

  it('9, for a form that would be empty, and for a list that is part of the common part', () => {
    const count = (ending) => split(writeFields({ items: fourth, ending }, { f1: 'US', f4: ['', ''] }, false)).length;
    expect(['optional', 'repeating', 'common'].map(count)).toEqual([3, 4, 6]);
  });

  it.each(['12.3', '12.30', '12', '12.0', '12.00', '-1.5'])('of numbers, in 3.1.2.3: %s', (value) => {
    const layout = { items: [{ name: 'n', type: 'n', width: 8 }] };
    expect(writeFields(layout, { n: value }, true)).toBe(`${value.padStart(8)}\r\n`);
    expect(readFields(layout, [value.padStart(8)], true)).toEqual({ n: value });
  });
});

describe('a value is refused by its name', () => {
  const items = [
    { name: 'rows', repeat: 2, items: ['n', 'an', 'sn', 'j'].map((type) => ({ name: type, type, width: 4 })) },
  ];
  it.each([
    ['j', '日本語', 'takes 6 bytes in EUC-JP, and has room for 4'],
    ['j', 'a日本', 'takes 5 bytes'],
    ['j', '①', 'U+2460'],
    ['j', 'ｱ', 'U+FF71'],
    ['j', '髙', 'U+9AD9'],
    ['j', '😀', 'U+1F600'],
    ['j', '¥', 'U+00A5'],
    ['j', 'か\u3099', 'U+3099'],
    ['sn', 'a\r\n', 'U+000D'],
    ['sn', '日', 'must be ASCII'],
    ['an', 'abc', 'no lower case'],
    ['an', 12, 'must be a string'],
    ['n', '-1.25', 'takes 5 bytes'],
    ['n', '1,5', 'must be digits'],
    ['n', 1e21, 'must be digits'],
    ['other', 'x', 'is not in the layout'],
  ])('%s: %j', (name, value, cause) => {
    const writing = () => writeFields({ items }, { rows: [{}, { [name]: value }] }, true);
    expect(writing).toThrow(`fields.rows[1].${name} `);
    expect(writing).toThrow(cause);
  });

  it('and so are too many repetitions, and quickly a message that would be too long', () => {
    expect(() => writeFields({ items }, { rows: [{}, {}, {}] }, true)).toThrow(
      'fields.rows must be a list of at most 2',
    );
    const vast = { name: 'a', repeat: 9999, items: [{ name: 'b', repeat: 9999, items: [field(1, 1, 9999)] }] };
    expect(writeFields({ items: [field(0), vast] }, { f0: 'A' }, true)).toBe('A    \r\n');
    expect(() => writeFields({ items: [vast, field(0)] }, { f0: 'A' }, true)).toThrow('longer than 700,000');
  });
});

it('takes a name however its kana are composed', () => {
  const [composed, apart] = ['コード（品目）', 'コード（品目）'.normalize('NFD')];
  const layout = layoutSchema.parse({ items: [{ name: apart, type: 'an', width: 1 }] });
  expect([writeFields(layout, { [apart]: 'A' }, true), readFields(layout, ['A'], true)]).toEqual([
    'A\r\n',
    { [composed]: 'A' },
  ]);
});

it("writes both of Unicode's wave dashes and minus signs", () => {
  expect(toEuc('\u301c\uff5e\u2212\uff0d日', '')).toBe('\xa1\xc1\xa1\xc1\xa1\xdd\xa1\xdd\xc6\xfc');
  for (const bytes of ['\xc6', '\x8e\xb1', '\x8f\xb0\xa1', '\xad\xa1', '\xc6a'])
    expect(() => fromEuc(bytes, 'f')).toThrow(CodecError);
});

describe('a header', () => {
  it("has a request's fields where table 3-1-2 puts them", () => {
    const header = {
      procedure: 'IDA',
      userCode: '1AABC',
      identification: '001',
      password: 'PASSWORD',
      tag: 'T',
      reference: 'R',
      continuation: 'K',
      system: '2',
    };
    const table = [
      ['', 3],
      ['IDA', 5],
      ['', 21],
      ['1AABC', 5],
      ['001', 3],
      ['PASSWORD', 8],
      ['', 174],
      ['T', 26],
      ['', 8],
      ['R', 10],
      ['K', 100],
      ['', 1],
      ['2', 1],
      ['', 27],
      ['000403', 6],
    ];
    const message = `${table.map(([value, width]) => value.padEnd(width)).join('')}\r\nA\r\n`;
    expect([writeMessage(REQUEST, header, 'A\r\n'), readHeader(REQUEST, message)]).toEqual([message, header]);
    for (const text of [message, message.slice(1), ` ${message}`, `\r\n${message}`, message.replaceAll('\r', '')])
      expect(masked(text)).not.toMatch(/PASS|WORD/);
    expect(() => cutToLength(message.replaceAll('\r', ''))).toThrow('ends with LF alone');
  });

  it("has a result's fields where table 3-1-5 puts them", () => {
    const table = [
      [3],
      [5, 'procedure'],
      [7, 'output'],
      [14, 'receivedAt'],
      [5, 'userCode'],
      [17],
      [64, 'address'],
      [64, 'subject'],
      [40],
      [26, 'tag'],
      [3, 'split'],
      [1, 'last'],
      [1, 'type'],
      [3],
      [10, 'reference'],
      [100, 'continuation'],
      [1, 'routing'],
      [28],
    ];
    const values = table.map(([width, name], at) => [
      name,
      name ? 'abcdefghijklmnopqr'[at].repeat(width) : ' '.repeat(width),
    ]);
    const header = Object.fromEntries(values.filter(([name]) => name));
    expect(writeMessage(RESULT, header, '')).toBe(`${values.map(([, value]) => value).join('')}000400\r\n`);
  });

  it('ends its message by its length', () => {
    const message = writeMessage(REQUEST, {}, 'AB\r\n');
    expect(cutToLength(`${message}\r\n\r\n`)).toBe(message);
    for (const text of [
      message.slice(0, -2),
      `${message}C\r\n`,
      message.slice(1),
      message.replace('000404', '   404'),
      message.replace('000404', '000402'),
      '',
    ])
      expect(() => cutToLength(text)).toThrow(expect.objectContaining({ fault: 'length' }));
  });
});

describe('what is written is read back', () => {
  const text = (units, width) =>
    fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: width }).map((one) => one.trimEnd() || 'X');
  const VALUES = {
    n: (width) => fc.nat(10 ** Math.min(width, 9) - 1).map(String),
    an: (width) => text('AZ09 .-*', width),
    sn: (width) => text('az~ .:', width),
    j: (width) => text('a .日本語〜ン　', Math.floor(width / 2)),
  };
  const itemsAt = (depth) => {
    const leaf = fc.record({ type: fc.constantFrom(...Object.keys(VALUES)), width: fc.integer({ min: 2, max: 12 }) });
    const item = depth === 0 ? leaf : fc.oneof(leaf, fc.record({ items: itemsAt(depth - 1) }));
    const repeated = fc.tuple(item, fc.option(fc.integer({ min: 1, max: 3 }), { nil: undefined, freq: 2 }));
    return fc
      .array(repeated, { minLength: 1, maxLength: 4 })
      .map((all) => all.map(([one, repeat], at) => ({ ...one, repeat, name: `i${at}` })));
  };
  const valueOf = (item) => (item.items ? valuesOf(item.items) : VALUES[item.type](item.width));
  const valuesOf = (items) =>
    fc
      .subarray(items, { minLength: 1 })
      .chain((used) =>
        fc.record(
          Object.fromEntries(
            used.map((item) => [
              item.name,
              item.repeat ? fc.array(valueOf(item), { minLength: 1, maxLength: item.repeat }) : valueOf(item),
            ]),
          ),
        ),
      );
  const cases = itemsAt(2).chain((items) => fc.tuple(fc.constant({ items }), valuesOf(items), fc.boolean()));
  const file = fc.record({
    name: fc.oneof(text('a.日本 "\\;=?%\'*', 90), fc.constant('x\r\nBcc: a@b')).map((name) => `a${name}`),
    type: fc.constantFrom('application/pdf', 'text/plain'),
    bytes: fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.from(bytes)),
  });
  const heading = { from: 'A@B.C.NACCS6', to: 'D@B.C.NACCS6', at: 0 };

  it('for any layout, values and files', () =>
    fc.assert(
      fc.property(cases, fc.array(file, { maxLength: 2 }), ([layout, values, isRequest], files) => {
        const cargo = {
          form: 'edi',
          text: writeMessage(REQUEST, { tag: 'T' }, writeFields(layout, values, isRequest)),
          files,
        };
        const mail = writeMail(heading, cargo, !isRequest);
        checkRequestForm(mail);
        expect(mail.toString('latin1')).not.toMatch(/^Bcc/m);
        expect(isRequest ? readRequestMail(mail, false) : readResultMail(mail)).toEqual(cargo);
        expect(readFields(layout, linesOf(cutToLength(cargo.text)), isRequest)).toEqual(values);
      }),
      seeded,
    ));

  it('for any bytes of EDIFACT', () =>
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => {
        const cargo = { form: 'edifact', text: Buffer.from(bytes).toString('latin1'), files: [] };
        expect([
          readRequestMail(writeMail(heading, cargo, false), true),
          readResultMail(writeMail(heading, cargo, true)),
        ]).toEqual([cargo, cargo]);
      }),
      seeded,
    ));

  it('and no subject adds a header', () =>
    expect(() => writeMail({ ...heading, subject: 'a\r\nBcc: x' }, { form: 'edi', text: '', files: [] }, true)).toThrow(
      'subject',
    ));
});

it('a number that JSON may have rounded is refused, with the limit', () =>
  expect(() => writeFields({ items: [{ name: 'a', type: 'n', width: 30 }] }, { a: 0.1 + 0.2 }, true)).toThrow(
    'fields.a must be a string, or a number of up to 15 digits.',
  ));

describe('a document', () => {
  const good = "UNB+UNOA:3+ME:ZZ+NACCS+260303:1100+R1'\r\nUNH+1+CUSCAR:D:98B:UN'FTX+A?'B?+'UNT+3+1'UNZ+1+R1'\r\n";

  it('of EDIFACT has envelopes that agree, under any separators', () => {
    const read = { sender: 'ME', recipient: 'NACCS', reference: 'R1', messages: ['CUSCAR'] };
    const grouped = good.replace('UNH', "UNG+CUSCAR+A+B+260303:1100+G'UNH").replace('UNZ', "UNE+1+G'UNZ");
    for (const text of [good, grouped, `UNA:|.? ~${good.replaceAll('+', '|').replaceAll("'", '~')}`])
      expect(readInterchange(text)).toEqual(read);
    for (const [from, to] of [
      ['UNT+3', 'UNT+4'],
      ['+3+1', '+3+2'],
      ['UNZ+1', 'UNZ+2'],
      ["1+R1'", "1+R2'"],
      ["UNT+3+1'", ''],
      ["UNZ+1+R1'", ''],
      ['UNB', 'UNX'],
      [/$/, 'FTX'],
      [/$/, "FTX'"],
    ])
      expect(() => readInterchange(good.replace(from, to)), to).toThrow(CodecError);
  });

  it('of XML is well-formed, and declares EUC-JP', () => {
    const head = '<?xml version="1.0" encoding="euc-jp"?>\r\n';
    expect(readXmlRequest(`${head}<a>\xc6\xfc</a>\r\n`)).toBe(`${head}<a>日</a>\r\n`);
    for (const text of [
      '<a/>',
      `${head}<a>`,
      `${head}<a>\n</a>`,
      `${head}<!DOCTYPE a><a/>`,
      `${head}<a>${'x'.repeat(1000)}</a>`,
      `${head}<a>\xe6\x97\xa5</a>`,
    ])
      expect(() => readXmlRequest(text)).toThrow(CodecError);
  });
});
