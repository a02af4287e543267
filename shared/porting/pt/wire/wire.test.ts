import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ERRORS } from '../codes.ts';
import { checkMessage } from './check.ts';
import { readLines, readObject, writeLines } from './lines.ts';
import { FROM_HUB, MOBILE_REQUEST, TO_HUB } from './messages.ts';
import { PARAMETERS } from './parameters.ts';
import { dayIn, instantIn, stampOf } from './times.ts';

const read = (input: string | Uint8Array) => checkMessage(readLines(Buffer.from(input)));
const faultOf = (input) => {
  const { refusal } = read(input);
  return refusal && [ERRORS[refusal.reason][0], refusal.field].join(' ').trim();
};

// The values are the examples of section 6.
const RETURN = [
  'CodigoMensagem=002;',
  'DataHoraMensagem=20010607095000;',
  'NumeroOrdemPrestador =07000001010123;',
  'NumTelefonePrincipalPPCA =253434219;',
  'NumTelefoneInicial =253434200;',
  'NumTelefoneFinal =253434299;',
  'DataTerminacao=20010807;',
  'Observacoes =José Malhoa; a=b;',
  'Auxiliar1=;',
].join('\n');
const FIELDS = {
  DataHoraMensagem: '20010607095000',
  NumeroOrdemPrestador: '07000001010123',
  NumTelefonePrincipalPPCA: '253434219',
  NumTelefoneInicial: '253434200',
  NumTelefoneFinal: '253434299',
  DataTerminacao: '20010807',
  Observacoes: 'José Malhoa; a=b',
  Auxiliar1: '',
};

describe('reading', () => {
  it.each([
    ['as printed', RETURN],
    ['with CRLF and blank lines', `\r\n${RETURN.replaceAll('\n', '  \r\n\r\n')}\r\n`],
    ['with CR alone', RETURN.replaceAll('\n', '\r')],
    ['with a byte order mark', `\uFEFF${RETURN}`],
    ['in Windows-1252', Buffer.from(RETURN, 'latin1')],
    ['in UTF-16', Buffer.from(`\uFEFF${RETURN}`, 'utf16le')],
    ['with decomposed accents', RETURN.normalize('NFD')],
    ['with names in capitals', RETURN.replace(/^\w+/gm, (name) => name.toUpperCase())],
    ['in any order', RETURN.split('\n').reverse().join('\n')],
  ])('takes a message %s', (_, input) => expect(read(input)).toEqual({ type: '002', fields: FIELDS }));

  it.each([
    ['100', RETURN.replace('20010807;', '20010807')],
    ['101', `${RETURN}\nhello;`],
    ['101 CodigoMensagem', ''],
    ['101 DataTerminacao', RETURN.replace('DataTerminacao=20010807;', '')],
    ['102 Auxiliar2', `${RETURN}\nAuxiliar2=a;\nauxiliary2=b;`],
    ['102 CodigoMensagem', `${RETURN}\n${RETURN}`],
    ['103 DataTerminacao', RETURN.replace('20010807', '20010229')],
    ['103 DataHoraMensagem', RETURN.replace('095000', '240000')],
    ['103 NumeroOrdemPrestador', RETURN.replace('=0700', '=700')],
    ['103 Observacoes', RETURN.replace('é', '\uFFFD')],
    ['103 CodigoMensagem', RETURN.replace('002', '020')],
    ['103 CodigoMensagem', RETURN.replaceAll('\n', '')],
    ['103', Buffer.from([0x50, 0x4b, 3, 4, 0, 0])],
    ['104 NumTelefoneFinal', RETURN.replace('253434299', ' ')],
    ['107 Observacoes', RETURN.replace('a=b', 'é'.repeat(244))],
    [undefined, RETURN.replace('a=b', '😀'.repeat(243))],
    ['107', RETURN.padEnd(40_000)],
    ['230 IDdoador', `${RETURN}\nIDdoador=076;`],
    ['230 IDdoador', `${RETURN}\nIDdoador=;`],
    ['230 __proto__', `${RETURN}\n__proto__=1;`],
    ['237 CodigoMensagem', RETURN.replace('002', '010')],
  ])('answers %s to fault %#', (expected, input) => expect(faultOf(input)).toBe(expected));

  it('keeps a line break in JSON from becoming a line of the message', () => {
    const { refusal } = checkMessage(readObject('002', { ...FIELDS, Observacoes: 'a;\nIDdoador=076' }));
    expect(refusal).toMatchObject({ reason: 'INVALID', field: 'Observacoes' });
  });
});

describe('writing', () => {
  const receipt = { DataHoraMensagem: '20010607095000', NumeroOrdemER: '00020033001234', IDprocesso: '00020033002223' };

  it('follows the table, and leaves out what it has no place for', () =>
    expect(writeLines('014', FROM_HUB['014'], { IDmensagem: '00020033000223', NomeCliente: 'José', ...receipt })).toBe(
      'CodigoMensagem=014;\r\nDataHoraMensagem=20010607095000;\r\nNumeroOrdemER=00020033001234;\r\n' +
        'IDprocesso=00020033002223;\r\nIDmensagem=00020033000223;\r\n',
    ));

  it('fails rather than send a message that lacks a mandatory value', () =>
    expect(() => writeLines('014', FROM_HUB['014'], receipt)).toThrow('IDmensagem'));
});

describe('times', () => {
  it("are Lisbon's, in winter and in summer", () => {
    expect(instantIn('20260115103000')).toBe(Date.parse('2026-01-15T10:30Z'));
    expect(instantIn('20260715103000')).toBe(Date.parse('2026-07-15T09:30Z'));
    expect(stampOf(Date.parse('2026-07-15T23:30Z'))).toBe('20260716003000');
    expect([dayIn('20240229'), dayIn('20250229'), dayIn('00000101')]).toEqual(['2024-02-29', undefined, undefined]);
  });
});

const digits = (least: number, most = least) => fc.stringMatching(new RegExp(`^[0-9]{${least},${most}}$`));
const stamp = fc.integer({ min: 1e9, max: 4e9 }).map((s) => new Date(s * 1000).toISOString().replace(/\D/g, ''));
const LISTED = { TipoDocIDcliente: ['0', '1'], AlteracaoUrgente: ['0', '1'], TipoRelatorioRequest: ['001', '008'] };

function valuesOf(name: string, isMobile: boolean) {
  const { length, expected } = PARAMETERS[name];
  if (name === 'TipoNumero') return isMobile ? fc.constant('01') : fc.constantFrom('00', '02');
  if (LISTED[name]) return fc.constantFrom(...LISTED[name]);
  if (name.startsWith('Data')) return stamp.map((all) => all.slice(0, length));
  if (name.startsWith('NRN')) return fc.stringMatching(/^[A-Z0-9]{7}$/);
  if (length === 5) return fc.nat(99_999).map(String);
  if (expected.endsWith('digits')) return digits(expected.startsWith('up') ? 1 : length, length);
  const unit = fc.constantFrom(...'aZ9 ;=,"\\\tçãÉ€😀');
  return fc
    .string({ unit, minLength: 1, maxLength: length, size: 'max' })
    .map((text) => text.trim())
    .filter(Boolean);
}

it.each([...Object.entries(TO_HUB), ['001', MOBILE_REQUEST]])('any %s comes back as it was written', (type, table) => {
  const names = Object.keys(table);
  const messages = fc.record(
    Object.fromEntries(names.map((name) => [name, valuesOf(name, table === MOBILE_REQUEST)])),
    {
      requiredKeys: names.filter((name) => table[name] !== 'O'),
    },
  );
  fc.assert(
    fc.property(messages, (fields) => {
      expect(read(writeLines(type, table, fields))).toEqual({ type, fields });
      expect(checkMessage(readObject(type, fields))).toEqual({ type, fields });
    }),
    { seed: 351, numRuns: 40 },
  );
});
