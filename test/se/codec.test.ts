import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkMessage } from '../../shared/porting/se/wire/check.ts';
import { addressedTo, bytesOf, readFrame, writeFrame } from '../../shared/porting/se/wire/frame.ts';
import { MESSAGE_TYPES } from '../../shared/porting/se/wire/messages.ts';
import { instantOf, timestampOf } from '../../shared/porting/se/wire/timestamp.ts';
import { anyMessage, anyOfAll } from './any-message.ts';
import { decode, encode, TABLES } from './frames.ts';

const seeded = (numRuns) => ({ seed: 636391, numRuns });

function read(bytes) {
  const reading = readFrame(bytes);
  if (reading.status !== 'whole') return reading.status;
  const checked = checkMessage(reading.type, reading.fields);
  return checked.message ?? checked.faults;
}

// Written out from tables 10.1 and 10.2, with each length counted.
const LABEL = '\x04ALFA\x04BETA\x0e20260302090000\x0520261\x0a4681234500\x0a4681234509\x011\x0e20260302090000';
const label = {
  sender: 'ALFA',
  receiver: 'BETA',
  timestamp: '20260302090000',
  messageId: '20261',
  firstNumber: '4681234500',
  lastNumber: '4681234509',
  version: '1',
  previousTimestamp: '20260302090000',
};
const CONTACT = '\x05Order\x00\x0846812000\x0846812001\x00\x02No';
const contact = {
  contactDepartment: 'Order',
  contactPhone: '46812000',
  contactFax: '46812001',
  contactRequested: 'No',
};

const GOLDEN = [
  [
    `\xff\x02A2${LABEL}\x0520267\x02OK\x010\x00\x00${CONTACT}\xff`,
    { type: 'A2', oppositeMessageId: '20267', result: 'OK', ...contact },
  ],
  [
    `\xff\x02B2${LABEL}\x0520267\x06Not OK\x012\x013\x00\x0299\x04St\xe4d\x02P1\x0e20260310100000\x0e20260310095500${CONTACT}\xff`,
    {
      type: 'B2',
      oppositeMessageId: '20267',
      result: 'Not OK',
      rejectCauses: [{ code: '3' }, { code: '99', explanation: 'Städ' }],
      portingId: 'P1',
      portingTime: '20260310100000',
      cutOffTime: '20260310095500',
      ...contact,
    },
  ],
  [
    `\xff\x02K1${LABEL}\x02P1\x0e20260310100000\x04BETA\x02OK\x00\x07\xc5sa \xd6st\x05V\xe4g 1\x03Lun\x00\x00\x00\x00\x04ALFA\x05ALFAM\xff`,
    {
      type: 'K1',
      portingId: 'P1',
      portingTime: '20260310100000',
      donorNetwork: 'BETA',
      result: 'OK',
      subscriberName: 'Åsa Öst',
      subscriberAddress: 'Väg 1',
      geographicalInformation: 'Lun',
      recipientServiceProvider: 'ALFA',
      recipientNetwork: 'ALFAM',
    },
  ],
  [
    `\xff\x02K2${LABEL}\x02P1\x0e20260310100000\x06Not OK\x00\x00\x00\x04BETA\x05BETAF\x04ALFA\x05ALFAM\xff`,
    {
      type: 'K2',
      portingId: 'P1',
      portingTime: '20260310100000',
      result: 'Not OK',
      donorServiceProvider: 'BETA',
      donorNetwork: 'BETAF',
      recipientServiceProvider: 'ALFA',
      recipientNetwork: 'ALFAM',
    },
  ],
  [`\xff\x03P10${LABEL}\x00\xff`, { type: 'P10' }],
  [`\xff\x02L3${LABEL}\x01\xff\xff${'\xff'.repeat(255)}\xff`, { type: 'L3', portingId: 'ÿ', cause: 'ÿ'.repeat(255) }],
];

describe("Sweden's frames", () => {
  it('has the 32 types of table 9.1', () => {
    expect(MESSAGE_TYPES).toHaveLength(32);
    expect(MESSAGE_TYPES.toSorted()).toEqual(Object.keys(TABLES).sort());
  });

  it.each(GOLDEN)('reads and writes a frame that was written out from the tables: %#', (frame, fields) => {
    expect(read(bytesOf(frame))).toEqual({ ...label, ...fields });
    expect(writeFrame(fields.type, { ...label, ...fields })).toBe(frame);
  });

  it.each(Object.keys(TABLES))("agrees with an operator's codec on any %s, both ways", (type) =>
    fc.assert(
      fc.property(anyMessage(type), (message) => {
        const bytes = bytesOf(writeFrame(type, message));
        expect(bytes.equals(encode(message))).toBe(true);
        expect(read(bytes)).toEqual(message);
        expect(decode(bytes).frames).toEqual([message]);
      }),
      seeded(15),
    ),
  );

  it.each(Object.keys(TABLES))('refuses a %s with any mandatory parameter empty (section 11.9)', (type) => {
    const [message] = fc.sample(anyMessage(type), seeded(1));
    for (const name of TABLES[type].filter((name) => !name.endsWith('?')))
      expect(read(encode({ ...message, [name]: undefined }))).toEqual([{ field: name, cause: 'is required' }]);
  });

  it('waits for more at every cut of a frame, and ends at the same octet whatever follows', () =>
    fc.assert(
      fc.property(anyOfAll, anyOfAll, (first, second) => {
        const bytes = encode(first);
        const cuts = Array.from(bytes, (_, length) => readFrame(bytes.subarray(0, length)).status);
        expect(new Set(cuts)).toEqual(new Set(['short']));
        expect(readFrame(Buffer.concat([bytes, encode(second)]))).toMatchObject({
          status: 'whole',
          length: bytes.length,
        });
      }),
      seeded(40),
    ));

  it.each([
    [`\xfe\x02L2${LABEL}\x02P1\xff`, /open with the flag/],
    [`\xff\x02L2${LABEL}\x02P1\x00\xff`, /close with the flag/],
    [`\xff\x02K5${LABEL}\x02P1\xff`, /type/],
    [`\xff\x02A2${LABEL}\x0520267\x02OK\x01x\x00\x00${CONTACT}\xff`, /indicator/],
    [`\xff\x02A2${LABEL}\x0520267\x02OK\x010\x013\x00${CONTACT}\xff`, /indicator/],
  ])('says why a frame has no end: %#', (frame, cause) =>
    expect(readFrame(bytesOf(frame))).toMatchObject({ status: 'broken', cause: expect.stringMatching(cause) }),
  );

  it('takes a reject code with a leading zero, and wants an explanation only where table 11.5 does', () => {
    const answer = (...rejectCauses) => read(encode({ ...label, ...GOLDEN[1][1], rejectCauses }));
    expect(answer({ code: '08' }, { code: '10' }).rejectCauses).toEqual([{ code: '8' }, { code: '10' }]);
    for (const code of ['0', '01', '6', '7', '99'])
      expect(answer({ code })).toMatchObject([{ field: 'rejectCauses[0].explanation' }]);
    expect(answer({ code: '12' })).toMatchObject([{ field: 'rejectCauses[0].code' }]);
  });

  it.each([
    ['subscriberName', 'Łukasz'],
    ['subscriberName', Buffer.from('Åsa').toString('latin1')],
    ['subscriberName', 'a'.repeat(256)],
    ['portingTime', '20260230100000'],
    ['portingTime', '20260310240000'],
    ['firstNumber', '081234500'],
    ['lastNumber', '46812345090'],
    ['lastNumber', '4681234499'],
    ['lastNumber', '4681244500'],
  ])('refuses a K1 with a bad %s: %#', (field, value) => {
    const { type, ...fields } = { ...label, ...GOLDEN[2][1], [field]: value };
    expect(checkMessage(type, fields).faults).toMatchObject([{ field }]);
  });

  it('reads any damaged frame without throwing, and writes what it accepts as it reads it', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(fc.nat(255), { maxLength: 2 })), { maxLength: 3 });
    const outcomes = new Set();
    fc.assert(
      fc.property(anyOfAll, edits, (message, damage) => {
        const octets = [...encode(message)];
        for (const [at, lost, added] of damage) octets.splice(at % octets.length, lost, ...added);
        const found = read(Buffer.from(octets));
        outcomes.add(found.type ? 'accepted' : Array.isArray(found) ? 'faulty' : found);
        if (found.type) expect(read(bytesOf(writeFrame(found.type, found)))).toEqual(found);
      }),
      seeded(1000),
    );
    expect(outcomes).toEqual(new Set(['accepted', 'faulty', 'short', 'broken']));
  });

  it('never cuts or replaces what a frame cannot hold', () => {
    expect(() => writeFrame('L2', { ...label, portingId: 'Ł' })).toThrow(RangeError);
    expect(() => writeFrame('L2', { ...label, portingId: 'a'.repeat(256) })).toThrow(RangeError);
  });

  it('changes only the receiver of a frame that goes to many', () =>
    fc.assert(
      fc.property(anyOfAll, (message) => {
        expect(read(bytesOf(addressedTo(writeFrame(message.type, message), 'GAMMA7')))).toEqual({
          ...message,
          receiver: 'GAMMA7',
        });
      }),
      seeded(40),
    ));

  it.each([
    ['20260115120030', '2026-01-15T11:00:30Z'],
    ['20260715120000', '2026-07-15T10:00:00Z'],
    ['20261025023000', '2026-10-25T00:30:00Z'],
  ])('reads %s as the time in Stockholm', (timestamp, utc) => {
    expect(instantOf(timestamp)).toBe(Date.parse(utc));
    expect(timestampOf(Date.parse(utc))).toBe(timestamp);
  });
});
