import { Fault } from './faults.ts';
import { readName, sixDigits, writeName, type FileName } from './file-names.ts';

/** The largest GEFS file in armour, with room to spare. */
export const MAX_WRAPPED_BYTES = 12 * 1024 * 1024;

/** Sections 4.1 and 5.3.3: what travels in the clear, around the encrypted file. */
export interface Wrapped {
  readonly name: FileName;
  readonly armour: string;
}

// It only looks like EDIFACT. The armour has unescaped + and :, so it is cut out by position.
const HEAD = /^UNA:\+\.\? '\s*UNB\+UNOC:\d\+[^+']{1,60}\+[^+']{1,60}\+\d{6}:\d{4}\+(\d{1,14})'/;
const TAIL = /'\s*UNZ\+1\+(\d{1,14})'$/;

export function wrap({ name, armour }: Wrapped): string {
  const { sender, recipient, made } = name;
  const sequence = sixDigits(name.sequence);
  const head = `UNA:+.? 'UNB+UNOC:1+${sender}+${recipient}+${made.slice(2, 8)}:${made.slice(8)}+${sequence}'`;
  return [head, `ID: ${writeName(name)}`, armour.trimEnd(), `'UNZ+1+${sequence}'`, ''].join('\n');
}

export function unwrap(file: string): Wrapped | Fault {
  const text = file.trimEnd();
  const [head, tail] = [HEAD.exec(text), TAIL.exec(text.slice(-40))];
  if (!head) return new Fault(102, 'The file', 'must begin with UNA and UNB');
  if (!tail) return new Fault(102, 'The file', 'must end with UNZ, and may have been cut short');
  if (Number(head[1]) !== Number(tail[1])) return new Fault(102, "UNZ's reference", "must be UNB's");
  const payload = text.slice(head[0].length, -tail[0].length).trimStart();
  const [line = '', id = ''] = /^ID: (\S{48})\s/.exec(payload) ?? [];
  const name = readName(id);
  if (!name) return new Fault(103, 'The line after UNB', "must be ID: and the file's name of 48 characters");
  return { name, armour: payload.slice(line.length) };
}
