import type { Layout } from '../../platform/tabular/header.ts';

export const MAX_FILE_BYTES = 200_000_000;
export const MAX_ROWS = 2_000_000;

/** Leads the column of each value that templates draw on. */
export const VALUES = 'values.';

const COLUMNS = ['imsi', 'id', 'msisdn', 'impi', 'sip_uri', 'state', 'k', 'opc', 'op', 'amf', 'sqn'];

// Not `status`, which other systems' exports have with words of their own.
const ALIASES = {
  supi: 'imsi',
  number: 'msisdn',
  phone: 'msisdn',
  'phone number': 'msisdn',
  'mobile number': 'msisdn',
  mdn: 'msisdn',
  'private identity': 'impi',
  impu: 'sip_uri',
  ki: 'k',
  key: 'k',
};

/** The names of the values that templates draw on. */
export const valueNamesIn = (templates: readonly string[]): string[] => [
  ...new Set(templates.flatMap((xml) => [...xml.matchAll(/\{\{\s*values\.([\w.-]+)/g)].map(([, name]) => name!))),
];

/** Case counts in a value's name, and people change a heading's. So it is spelt as the templates spell it. */
function valueColumn(heading: string, used: readonly string[]): string | undefined {
  const name = /^values\s*[._:\s]\s*(.+)$/i.exec(heading)?.[1];
  if (name === undefined) return undefined;
  const alike = used.filter((other) => other.toLowerCase() === name.toLowerCase());
  return VALUES + (alike.length === 1 ? alike[0]! : name);
}

/** A file needs only one of the two columns that name a subscriber. */
export const layoutsFor = (valueNames: readonly string[]): Layout[] =>
  ['imsi', 'id'].map((required) => ({
    title: 'a list of subscribers',
    columns: COLUMNS,
    optional: COLUMNS.filter((column) => column !== required),
    aliases: ALIASES,
    columnOf: (heading) => valueColumn(heading, valueNames),
    confidential: true,
  }));
