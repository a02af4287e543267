import type { Day } from '../../../platform/time/zone.ts';
import { writeXml, XML_DECLARATION } from '../../../platform/xml/write-xml.ts';
import type { Kind } from '../service.ts';
import type { X15 } from '../wire/messages.ts';

// The files of Exx section 2.4 and Xnn section 2.3. Neither gives a header, a line end or an encoding: none, CRLF, ASCII.

export const LINES_IN_FILE = 200_000;
const FILES_IN_FOLDER = 1000;

/** The first folder is the operator's to make. */
export interface Place {
  readonly folders: readonly [string, ...string[]];
  readonly name: string;
}

export interface Ported {
  readonly number: string;
  readonly provider: string;
  readonly servicesOperator: string;
  readonly networkOperator: string;
  readonly routingNumber?: string;
  readonly kind: Kind;
}

export type Right = Omit<X15, 'operation-type'> & { readonly since: Day };

export const e24Line = ({ number, provider, servicesOperator, networkOperator, routingNumber = '' }: Ported): string =>
  `${number};${provider};${servicesOperator};${networkOperator};${routingNumber}\r\n`;

// Not X15's order: here the right comes before the type.
const X25_COLUMNS = [
  'number-from',
  'number-to',
  'using-operator',
  'services-operator',
  'network-operator',
  'allocation-type',
  'number-type',
  'since',
] as const;

export const x25Line = (right: Right): string => `${X25_COLUMNS.map((column) => right[column]).join(';')}\r\n`;

const compact = (day: Day): string => day.replaceAll('-', '');
const padded = (count: number, digits: number): string => String(count).padStart(digits, '0');

export const e24Index = (day: Day, kind: Kind): Place => ({
  folders: ['E24', kind.toUpperCase(), compact(day)],
  name: `DIRLIST_${compact(day)}.xml`,
});

/** @param count from 1 */
export const e24File = (day: Day, kind: Kind, count: number): Place => ({
  folders: [...e24Index(day, kind).folders, `${compact(day)}_${padded(Math.ceil(count / FILES_IN_FOLDER), 4)}`],
  name: `${compact(day)}_ALL_E24_${padded(count, 6)}.txt`,
});

export const x25Index = (day: Day): Place => ({ folders: ['X25'], name: `DIRLIST_${compact(day)}.xml` });

/** The text says `.txt` and both indexes say `.TXT`. A reader goes by the index. */
export const x25File = (day: Day): Place => ({ folders: ['X25'], name: `${compact(day)}_ALL_X25.TXT` });

const dirlist = (file: { name: string; directory: string }[]): string =>
  XML_DECLARATION + writeXml('dirlist', { file });

export const e24Dirlist = (day: Day, kind: Kind, files: number): string =>
  dirlist(
    Array.from({ length: files }, (_, index) => {
      const { folders, name } = e24File(day, kind, index + 1);
      return { name, directory: folders.join('\\') };
    }),
  );

export const x25Dirlist = (day: Day): string => dirlist([{ name: x25File(day).name, directory: '' }]);
