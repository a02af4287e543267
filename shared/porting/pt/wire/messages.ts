import { NUMBER_TYPES, type Fields, type Parameter } from './parameters.ts';

/** Section 5.1. */
export const MESSAGE_NAMES = {
  '001': 'PN_RequestPortabilidade',
  '002': 'PN_RetornoNumero',
  '003': 'PN_AlteracaoNRN',
  '004': 'PN_RespostaER',
  '005': 'PN_ConfRequestPortabilidade',
  '006': 'PN_ConfRetornoNumero',
  '007': 'PN_ConfAlteracaoNRN',
  '008': 'PN_Conclusao',
  '009': 'PN_AlteracaoNRNconcluida',
  '010': 'PN_Actualizacao',
  '011': 'PN_ActualizacaoConcluida',
  '012': 'PN_Cancelamento',
  '013': 'PN_ConfCancelamento',
  '014': 'PN_Informacao',
  '015': 'PN_ConfInformacao',
  '016': 'PN_RequestInformacao',
  '017': 'PN_RespostaInfoER',
  '018': 'PN_Rejeicao',
  '019': 'PN_Error',
} as const;

export type MessageType = keyof typeof MESSAGE_NAMES;

/** Mandatory, optional, or present with a value only where one exists. A parameter that a table lacks is N/A. */
type Presence = 'M' | 'O' | 'M-or-empty';

/** One column of a table in section 5.1, in the order in which the hub writes it. */
export type Table = Readonly<Partial<Record<Parameter, Presence>>>;

const [M, O, E] = ['M', 'O', 'M-or-empty'] as const;

const time = { DataHoraMensagem: M };
const order = { NumeroOrdemPrestador: M };
const answering = { ...time, NumeroOrdemER: M, IDprocesso: M, IDmensagemAntecessora: M };
const numbered = { ...time, NumeroOrdemER: M, IDprocesso: M, IDmensagem: M, IDmensagemAntecessora: M, ...order };
const counters = { NumTotalPedidos: M, NumeroSequencial: M };
const parties = { IDdoador: M, IDdetentor: M, IDreceptor: M };
const recipientContact = {
  NomeContactoReceptor: O,
  TelefoneContactoReceptor: O,
  FaxContactoReceptor: O,
  EmailContactoReceptor: O,
};
const holderContact = {
  NomeContactoDetentor: O,
  TelefoneContactoDetentor: O,
  FaxContactoDetentor: O,
  EmailContactoDetentor: O,
};
const ends = { NumTelefoneInicial: M, NumTelefoneFinal: M };
const range = { NumTelefonePrincipalPPCA: O, ...ends };
// Section 6.45: a first port has no NRN before it, and a removal none after.
const routing = { NRNactual: E, NRNnovo: E, InfoFacturacao: O };
const windows = { DataHoraPortacao1: M, DataHoraPortacao2: M, DataHoraPortacao3: M };
const notes = { Observacoes: O, Auxiliar1: O, Auxiliar2: O, Auxiliar3: O, Auxiliar4: O, Auxiliar5: O, Auxiliar6: O };
const ground = { CodigoErro: M, DescricaoErro: M };
const alteration = { DataHoraAlteracaoNRN: M, AlteracaoUrgente: M };

const identity = { TipoDocIDcliente: O, DocIDcliente: O, TipoNumero: M };
const fixedLine = {
  NomeCliente: M,
  MoradaCliente: M,
  LocalidadeCliente: M,
  CodPostalCliente: M,
  ...identity,
  ...range,
};
const mobileLine = {
  ...{ NomeCliente: M, SIMcliente: M, MoradaCliente: O, LocalidadeCliente: O, CodPostalCliente: O },
  ...{ ...identity, ...ends, Facilidades: M },
};
const request = (line: Table, last: Table): Table => ({
  ...{ ...time, ...order, ...counters, ...recipientContact, ...line },
  ...{ NRNnovo: M, InfoFacturacao: O, ...windows, ...last, ...notes },
});
const relayedRequest = (line: Table, last: Table): Table => ({
  ...{ ...numbered, ...counters, ...parties, ...recipientContact, ...line },
  ...{ ...routing, ...windows, ...last, TipoAccaoNRN: M, ...notes },
});
const movement = {
  ...{ ...numbered, ...counters, ...parties, ...recipientContact, ...holderContact, TipoNumero: M, ...range },
  ...{ ...routing, DataHoraPortacaoAcordada: M, TipoAccaoNRN: M, ...notes },
};

/** What providers send. 001 is that of fixed and non-geographic numbers. */
export const TO_HUB = {
  '001': request(fixedLine, { AccaoCoordenada: M }),
  '002': { ...time, ...order, ...range, DataTerminacao: M, ...notes },
  '003': { ...time, ...order, TipoNumero: M, ...range, NRNnovo: M, InfoFacturacao: O, ...alteration, ...notes },
  '005': { ...answering, ...order, ...counters, ...holderContact, DataHoraPortacaoAcordada: M, ...notes },
  '008': { ...answering, ...order, IDreceptor: M },
  '009': { ...time, NumeroOrdemER: M, ...order, IDdetentor: M },
  '011': { ...answering, ...order },
  '012': { ...time, NumeroOrdemER: M, ...order, ...notes },
  '013': { ...answering, ...order },
  '015': answering,
  '016': {
    ...{ ...time, ...order, IDdoador: O, IDdetentor: O, IDreceptor: O, TipoNumero: O },
    ...{ NumTelefoneInicial: O, NumTelefoneFinal: O, NRNactual: O },
    ...{ DataHoraInicial: O, DataHoraFinal: O, TipoRelatorioRequest: O },
  },
  '018': { ...answering, ...order, ...counters, TipoNumero: M, ...range, ...routing, ...ground, ...notes },
} as const satisfies Partial<Record<MessageType, Table>>;

export const FROM_HUB = {
  '001': relayedRequest(fixedLine, { AccaoCoordenada: M }),
  // A 015 has no order number for its receipt to repeat.
  '004': { ...time, NumeroOrdemER: M, IDprocesso: M, NumeroOrdemPrestador: E, IDmensagemAntecessora: M },
  '005': movement,
  '006': {
    ...{ ...numbered, IDdoador: M, IDdetentor: M, ...range, NRNactual: M },
    ...{ DataTerminacao: M, DataRetorno: M, TipoAccaoNRN: M, ...notes },
  },
  '007': {
    ...{ ...numbered, IDdetentor: M, ...range, NRNactual: M, NRNnovo: M, InfoFacturacao: O },
    ...{ ...alteration, TipoAccaoNRN: M, ...notes },
  },
  '010': movement,
  '011': { ...numbered, Listaprestadores: E },
  '012': { ...numbered, ...range, ...routing, ...notes },
  '013': { ...numbered, Listaprestadores: E },
  '014': { ...time, NumeroOrdemER: M, IDprocesso: M, IDmensagem: M },
  '017': { ...numbered, TipoRelatorioRequest: M, Ficheiro: M, NumRegistos: M },
  '018': { ...numbered, ...counters, ...parties, TipoNumero: M, ...range, ...routing, ...ground, ...notes },
  '019': {
    ...{ ...time, NumeroOrdemER: O, IDprocesso: E, IDmensagemAntecessora: E, NumeroOrdemPrestador: E },
    ...{ NumTelefonePrincipalPPCA: O, NumTelefoneInicial: E, NumTelefoneFinal: E, NRNactual: O, NRNnovo: O },
    ...{ ...ground, ...notes },
  },
} as const satisfies Partial<Record<MessageType, Table>>;

export type InboundType = keyof typeof TO_HUB;
export type OutboundType = keyof typeof FROM_HUB;

export const MOBILE_REQUEST = request(mobileLine, {});
const RELAYED_MOBILE_REQUEST = relayedRequest(mobileLine, {});

const isMobile = ({ TipoNumero }: Fields): boolean => TipoNumero?.padStart(2, '0') === NUMBER_TYPES.mobile;

export const tableToHub = (type: InboundType, fields: Fields): Table =>
  type === '001' && isMobile(fields) ? MOBILE_REQUEST : TO_HUB[type];

export const tableFromHub = (type: OutboundType, fields: Fields): Table =>
  type === '001' && isMobile(fields) ? RELAYED_MOBILE_REQUEST : FROM_HUB[type];

export const namesIn = (table: Table): Parameter[] => Object.keys(table) as Parameter[];

export const isMessageType = (code: string): code is MessageType => Object.hasOwn(MESSAGE_NAMES, code);
export const isInbound = (code: string): code is InboundType => Object.hasOwn(TO_HUB, code);

/** The notes that a provider may add, and that the hub passes on (section 5.1). */
export const NOTES = namesIn(notes);
export const HOLDER_CONTACT = namesIn(holderContact);
/** What a 001 says that every provider may hear. */
export const PUBLIC_REQUEST = namesIn({ ...counters, ...recipientContact, ...range, InfoFacturacao: O });
