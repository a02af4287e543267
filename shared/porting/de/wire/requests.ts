import type { Day } from '../../../platform/time/zone.ts';
import { fieldsOf, isOperatorId, Malformed, noOperator, readDay, writeDay, type OperatorId } from './fields.ts';
import { readFileName } from './file-names.ts';

/** A request file has three uses, by sections 4.4.1, 6.4 and 6.5. Only its one line tells them apart. */
export type Request =
  /** With no `since`, it asks for the whole stock. */
  | { readonly kind: 'query'; readonly asker: OperatorId; readonly since?: Day }
  | { readonly kind: 'unreadable-blocks'; readonly file: string }
  | { readonly kind: 'faulty-blocks'; readonly file: string; readonly records: readonly number[] };

/** All that a response file holds if the request was faulty. */
export const REQUEST_ERROR = 'Request-File Error';

const UNREADABLE = /^RNB-File-Error:\s*(\S+)$/i;
const FAULTY = /^Datensatzfehler_in_File:\s*([^\s,]+),\s*Datensatznummer:([\d\s,]+)$/i;

export function readRequest(line: string): Request | Malformed {
  const [, file, list] = UNREADABLE.exec(line.trim()) ?? FAULTY.exec(line.trim()) ?? [];
  if (file === undefined) return readQuery(line);
  if (!readFileName(file)?.kind.startsWith('block')) return new Malformed('It names no block file.');
  if (list === undefined) return { kind: 'unreadable-blocks', file };
  const records = list.match(/\d+/g)?.map(Number);
  return records ? { kind: 'faulty-blocks', file, records } : new Malformed('It names no record.');
}

function readQuery(line: string): Request | Malformed {
  const fields = fieldsOf(line, 3);
  if (fields instanceof Malformed) return fields;
  const [asker = '', date, rest] = fields;
  if (!isOperatorId(asker)) return noOperator('asking operator', asker);
  if (rest) return new Malformed('It must end with a comma.');
  if (!date) return { kind: 'query', asker };
  const since = readDay(date);
  return since instanceof Malformed ? since : { kind: 'query', asker, since };
}

export function writeRequest(request: Request): string {
  switch (request.kind) {
    case 'query':
      return `${request.asker},${request.since ? writeDay(request.since) : ''},`;
    case 'unreadable-blocks':
      return `RNB-File-Error:${request.file}`;
    case 'faulty-blocks':
      return `Datensatzfehler_in_File:${request.file},Datensatznummer:${request.records.join(',')}`;
  }
}
