import { dayIn, instantIn } from './times.ts';

/** What section 6 says of one parameter's content. */
export interface Format {
  /** In characters. More is error 107. */
  readonly length: number;
  /** Finishes the sentence "It must be ...". */
  readonly expected: string;
  readonly pattern?: RegExp;
  readonly holds?: (value: string) => boolean;
  /** The one spelling that the hub keeps, of a value that has several. */
  readonly canonical?: (value: string) => string;
}

const text = (length: number): Format => ({ length, expected: 'text on one line' });
const digits = (length: number): Format => ({ length, expected: `up to ${length} digits`, pattern: /^\d+$/ });
const exactly = (length: number): Format => ({
  length,
  expected: `${length} digits`,
  pattern: new RegExp(`^\\d{${length}}$`),
});
const counter: Format = { ...digits(5), canonical: (value) => String(Number(value)) };

/** Leading zeros may be left out. */
function oneOf(length: number, values: readonly string[]): Format {
  const canonical = (value: string): string => value.padStart(length, '0');
  return {
    length,
    expected: `one of ${values.join(', ')}`,
    holds: (value) => values.some((listed) => canonical(listed) === canonical(value)),
    canonical: (value) => values.find((listed) => canonical(listed) === canonical(value))!,
  };
}

const identifier = exactly(14);
const provider = exactly(3);
const telephone = digits(20);
const dateTime: Format = {
  ...exactly(14),
  expected: 'a date and time, as YYYYMMDDhhmmss',
  holds: (value) => instantIn(value) !== undefined,
};
const date: Format = { ...exactly(8), expected: 'a date, as YYYYMMDD', holds: (value) => dayIn(value) !== undefined };

const nrn: Format = {
  length: 7,
  expected: '7 letters and digits, such as D084101',
  pattern: /^[A-Za-z0-9]{7}$/,
  canonical: (value) => value.toUpperCase(),
};

/** Section 6.27. */
export const NUMBER_TYPES = { fixed: '00', mobile: '01', 'non-geographic': '02' } as const;
export type NumberKind = keyof typeof NUMBER_TYPES;

/** Section 6.45. */
export const ACTIONS = { remove: '0', create: '1', alter: '2' } as const;

/** The counters of a flow that has no parts (section 6.7). */
export const ONE_OF_ONE = { NumTotalPedidos: '1', NumeroSequencial: '1' };

/** Section 6.51 leaves the values open. These number the list of section 3.8. */
export const REPORTS = {
  everything: '001',
  numbers: '002',
  history: '003',
  submitted: '004',
  cancelled: '005',
  rejected: '006',
  pending: '007',
  concluded: '008',
} as const;

/** Sections 6.1 to 6.57, in their order, and two for the message that section 5.1.17 leaves undefined. */
export const PARAMETERS = {
  DataHoraMensagem: dateTime,
  NumeroOrdemER: identifier,
  IDprocesso: identifier,
  IDmensagem: identifier,
  IDmensagemAntecessora: identifier,
  NumeroOrdemPrestador: identifier,
  NumTotalPedidos: counter,
  NumeroSequencial: counter,
  IDdoador: provider,
  IDdetentor: provider,
  IDreceptor: provider,
  NomeContactoReceptor: text(30),
  TelefoneContactoReceptor: text(20),
  FaxContactoReceptor: text(20),
  EmailContactoReceptor: text(50),
  NomeContactoDetentor: text(30),
  TelefoneContactoDetentor: text(20),
  FaxContactoDetentor: text(20),
  EmailContactoDetentor: text(50),
  NomeCliente: text(50),
  SIMcliente: digits(20),
  MoradaCliente: text(60),
  LocalidadeCliente: text(35),
  CodPostalCliente: text(60),
  TipoDocIDcliente: oneOf(2, ['0', '1']),
  DocIDcliente: digits(12),
  TipoNumero: oneOf(2, Object.values(NUMBER_TYPES)),
  NumTelefonePrincipalPPCA: telephone,
  NumTelefoneInicial: telephone,
  NumTelefoneFinal: telephone,
  Facilidades: digits(3),
  NRNactual: nrn,
  NRNnovo: nrn,
  InfoFacturacao: text(20),
  DataHoraPortacao1: dateTime,
  DataHoraPortacao2: dateTime,
  DataHoraPortacao3: dateTime,
  DataHoraPortacaoAcordada: dateTime,
  DataHoraAlteracaoNRN: dateTime,
  AlteracaoUrgente: oneOf(1, ['0', '1']),
  AccaoCoordenada: text(35),
  DataTerminacao: date,
  DataRetorno: date,
  Listaprestadores: { length: 3999, expected: 'provider codes between commas', pattern: /^\d{3}(,\d{3})*$/ },
  TipoAccaoNRN: oneOf(1, Object.values(ACTIONS)),
  CodigoErro: exactly(3),
  DescricaoErro: text(100),
  Observacoes: text(256),
  DataHoraInicial: dateTime,
  DataHoraFinal: dateTime,
  TipoRelatorioRequest: oneOf(3, Object.values(REPORTS)),
  Auxiliar1: text(256),
  Auxiliar2: text(256),
  Auxiliar3: text(256),
  Auxiliar4: text(256),
  Auxiliar5: text(256),
  Auxiliar6: text(256),
  Ficheiro: text(256),
  NumRegistos: digits(9),
} as const satisfies Record<string, Format>;

export type Parameter = keyof typeof PARAMETERS;
export type Fields = Readonly<Partial<Record<Parameter, string>>>;

/** Other spellings that the specification prints. */
const VARIANTS: Readonly<Record<string, Parameter>> = {
  TipoAcaoNRN: 'TipoAccaoNRN',
  Listprestadores: 'Listaprestadores',
  DataHoralInicial: 'DataHoraInicial',
  Auxiliary2: 'Auxiliar2',
  Auxiliary3: 'Auxiliar3',
  Auxiliary4: 'Auxiliar4',
};

const BY_SPELLING = new Map([
  ...(Object.keys(PARAMETERS) as Parameter[]).map((name) => [name.toLowerCase(), name] as const),
  ...Object.entries(VARIANTS).map(([variant, name]) => [variant.toLowerCase(), name] as const),
]);

/** Case does not count (section 6). */
export const parameterNamed = (name: string): Parameter | undefined => BY_SPELLING.get(name.toLowerCase());

/** Those of the named parameters that are present. */
export function pick(fields: Fields, names: readonly Parameter[]): Fields {
  const picked: Partial<Record<Parameter, string>> = {};
  for (const name of names) if (fields[name] !== undefined) picked[name] = fields[name];
  return picked;
}
