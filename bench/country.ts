import { createWriteStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';

// A made-up country. Each number follows from its place in a list, so any answer can be checked without a table.

export const OPERATORS: readonly string[] = Array.from({ length: 10 }, (_, index) => String(101 + index));

export const FIRST_NUMBER = 2_000_000_000;
/** From the start of one range to the start of the next. */
export const RANGE_STEP = 40_000;
const RANGE_SIZE = 5000;
/** A range's first numbers may be ported already. The rest are for the day's ports. */
const PORTED_PART = 4000;

export interface Size {
  readonly ranges: number;
  readonly ported: number;
  readonly ports: number;
}

export interface Porting {
  readonly number: string;
  readonly donor: string;
  readonly recipient: string;
}

function portingAt(range: number, offset: number): Porting {
  const [donor, others] = [range % OPERATORS.length, OPERATORS.length - 1];
  return {
    number: String(FIRST_NUMBER + range * RANGE_STEP + offset),
    donor: OPERATORS[donor]!,
    recipient: OPERATORS[(donor + 1 + ((range + offset) % others)) % OPERATORS.length]!,
  };
}

/** Ported numbers are spread evenly over the ranges: this many in each, this far apart. */
export function spreadOf({ ranges, ported }: Size): { each: number; gap: number } {
  const each = Math.ceil(ported / ranges);
  return { each, gap: Math.floor(PORTED_PART / each) };
}

export function portedAt(size: Size, index: number): Porting {
  const { each, gap } = spreadOf(size);
  return portingAt(Math.floor(index / each), (index % each) * gap);
}

/** Ports in no order of number, as a real day's are. The factor is prime, so no two share a number. */
export const portAt = ({ ranges }: Size, index: number): Porting =>
  portingAt((index * 7919) % ranges, PORTED_PART + Math.floor(index / ranges));

export async function writePlan(path: string, { ranges }: Size): Promise<void> {
  const lines = Array.from({ length: ranges }, (_, range) => {
    const { number, donor } = portingAt(range, 0);
    return `"${donor}","${donor}","58","${number}","${Number(number) + RANGE_SIZE - 1}","CPP","MOVIL",""\n`;
  });
  await writeFile(path, `ParticipantID, IDA, ASL, NumberFrom, NumberTo, IsMPP, Type, v_null\n${lines.join('')}`);
}

const DAYS = Array.from({ length: 5000 }, (_, day) =>
  new Date(Date.UTC(2010, 0, 1 + day)).toISOString().slice(0, 10).replaceAll('-', ''),
);

function recordAt(size: Size, index: number): string {
  const { number, donor, recipient } = portedAt(size, index);
  const day = DAYS[(index * 7919) % DAYS.length]!;
  return `    <PortData>
      <PortID>${recipient}${day}${number}</PortID>
      <PortType>6</PortType>
      <Action>Port</Action>
      <Numbers>
        <Number>
          <Number>${number}</Number>
          <isMPP>N</isMPP>
        </Number>
      </Numbers>
      <RIDA>${recipient}</RIDA>
      <RCR>${recipient}</RCR>
      <DIDA>${donor}</DIDA>
      <DCR>${donor}</DCR>
      <AssigneeIDA></AssigneeIDA>
      <AssigneeCR></AssigneeCR>
      <ActionDate>${day}020000</ActionDate>
    </PortData>
`;
}

export type Order = 'number' | 'none';

/** Another hub's full download. */
export async function writeDownload(path: string, size: Size, order: Order = 'number'): Promise<void> {
  // A prime above the count, so each number comes once.
  const stride = order === 'number' ? 1 : 15_485_863;
  function* text(): Generator<string> {
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<NPCData>\n  <NumberOfMessages>${size.ported}</NumberOfMessages>\n  <PortDataList>\n`;
    for (let first = 0; first < size.ported; first += 1000) {
      const length = Math.min(1000, size.ported - first);
      yield Array.from({ length }, (_, index) => recordAt(size, ((first + index) * stride) % size.ported)).join('');
    }
    yield '  </PortDataList>\n</NPCData>\n';
  }
  await pipeline(text(), createWriteStream(path));
}
