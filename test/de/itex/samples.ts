// Made-up orders, as JSON and as the wire has them. Neither shares code with the product.

export const IDS = { D001: 'D001-033', D002: 'D002-020', D003: 'D003-XXX' };

export const contactOf = (code: string) => ({ name: `Büro ${code}`, firstName: 'Jörg', telephone: '030 23125 000' });

const owner = { name: 'Müller-Weiß', firstName: 'Änne', street: 'Große Straße', postcode: '10115', city: 'Köln' };

export const preselection = (kind = 'PRES', date = '2026-03-12') => ({
  kind,
  request: { signedOn: '2026-02-27', date },
  numbers: [{ areaCode: '030', number: '23125001' }],
  addresses: [{ ...owner, role: 'CA' }],
});

export const port = (date?: string) => ({
  ...preselection('RNRM', date),
  porting: { window: '06000800' },
  termination: { terminates: 'J' },
});

export const loopAndPort = () => ({
  ...port(),
  kind: 'TALM',
  socket: { location: 'Keller' },
  copper: [{ wires: '2', highBitRate: 'J', repeater: 'N', resourceCheck: 'N', method: 'H11', pair1: '04010656' }],
  site: { areaCode: '030', district: '1', postcode: '10115', city: 'Berlin', street: 'Amtsweg', houseNumber: '1' },
});

export const LINE = { contract: 'V-1', line: '96U/00030/00030/271', product: '1', appointment: 'N' };

/** Records of D002 to D001, from their type on. */
export const b001 = (message: string, number: number | string, kind = 'RNRM') =>
  `B001;${message};D002-020;${number};;${kind};D001-033;`;

export const portRecord = (number: number | string, { date = '20260312', bracket = '', remark = '' } = {}) =>
  `D07;${b001('AUF', number)}${bracket}B002;D002-020;20260227;${date};;B003;030;23125001;;;;` +
  `B004;Müller-Weiß;Änne;Große Straße;;10115;Köln;CA;DE;B006;06000800;;B008;J;;;B015;Roth;Ute;030 1;;;4711;;;${remark}`;

export const cancelRecord = (number: number) => `D11;${b001('STO', number)}`;

const six = (value: number) => String(value).padStart(6, '0');

export function gefs(sequence: number, records: string[], type = 'EOD') {
  const header = `${six(sequence)}H00;${type};ISO 8859-1 VATM1    ;V;8192;20260302090000;D002-020;D001-033;`;
  const trailer = `${six(sequence)}T00;${type};${six(records.length + 2)};E`;
  const lines = records.map((record, at) => six(at + 1) + record);
  return [`${header}${' '.repeat(49)}300`, ...lines, trailer + ' '.repeat(105), ''].join('\n');
}

export const nameOf = (sequence: number, type = 'EOD', version = '00') =>
  `${type}_202603020900_${six(sequence)}_${version}_D002-020_D001-033.${type === 'EOD' ? 'DAT' : 'NOT'}`;

export function wrapped(name: string, armour: string) {
  const sequence = name.slice(17, 23);
  return `UNA:+.? 'UNB+UNOC:1+D002-020+D001-033+260302:0900+${sequence}'\nID: ${name}\n${armour}'UNZ+1+${sequence}'`;
}

export const armourIn = (file: string) => /-----BEGIN PGP MESSAGE-----[^]*-----END PGP MESSAGE-----\n/.exec(file)[0];

/** A GEFS file's records, each from its type on. */
export const recordsIn = (text: string) =>
  text
    .split('\n')
    .slice(1, -2)
    .map((line) => line.slice(6));
