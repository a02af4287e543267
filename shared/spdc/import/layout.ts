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

function columnOf(heading: string): string | undefined {
  const name = /^values\s*[._:\s]\s*(.+)$/i.exec(heading)?.[1];
  return name && VALUES + name;
}

/** A file needs only one of the two columns that name a subscriber. */
export const LAYOUTS: readonly Layout[] = ['imsi', 'id'].map((required) => ({
  title: 'a list of subscribers',
  columns: COLUMNS,
  optional: COLUMNS.filter((column) => column !== required),
  aliases: ALIASES,
  columnOf,
  confidential: true,
}));
