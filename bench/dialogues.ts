import { bytesOf, writeFrame } from '../shared/porting/se/wire/frame.ts';
import type { MessageType } from '../shared/porting/se/wire/messages.ts';

// What operators say in a Portuguese and a Swedish port, in each specification's own form.

export type Fields = Readonly<Record<string, string>>;

export interface Port {
  readonly index: number;
  readonly number: string;
  readonly donor: string;
  readonly recipient: string;
  /** The hub's answer to the port's first message. */
  opened?: string;
}

export interface Step {
  readonly from: 'donor' | 'recipient';
  readonly body: (port: Port) => string | Buffer;
  /** The time in Mexico City to which the clock moves first. */
  readonly at?: string;
  /** Its answer is the one that a broadcast could delay. */
  readonly isWatched?: boolean;
}

export interface Dialogue {
  readonly service: string;
  readonly name: string;
  readonly mediaType: string;
  readonly participant: (code: string) => object;
  /** The first of the million numbers of the nth donor. */
  readonly blockOf: (donor: number) => number;
  readonly steps: readonly Step[];
  readonly isAccepted: (answer: string) => boolean;
  /** The broadcast that every operator confirms, and how. */
  readonly notice: string;
  readonly confirmation: (party: string, notice: Fields) => string | Buffer;
}

const SENT = '20260303050000';
const PORTING = '20260318103000';
/** In Mexico City: when both countries' ports have taken effect. */
export const PORTED_BY = '2026-03-18T07:00';

const lines = (CodigoMensagem: string, fields: Fields): string =>
  Object.entries({ CodigoMensagem, DataHoraMensagem: SENT, ...fields })
    .map(([name, value]) => `${name}=${value};\r\n`)
    .join('');

const orderOf = ({ recipient, index }: Port): Fields => ({
  NumeroOrdemPrestador: recipient + String(index + 1).padStart(11, '0'),
});
const WHOLE = { NumTotalPedidos: '1', NumeroSequencial: '1' };

function chainOf(port: Port): Fields {
  const ids = port.opened!.matchAll(/^(NumeroOrdemER|IDprocesso|IDmensagemAntecessora)=(\d+);/gm);
  return { ...Object.fromEntries([...ids].map(([, name, value]) => [name!, value!])), ...orderOf(port) };
}

export const PORTUGUESE: Dialogue = {
  service: 'pt',
  name: 'Portugal',
  mediaType: 'text/plain',
  participant: (code) => ({ kind: 'provider', nrns: [`D${code}101`] }),
  blockOf: (donor) => 910_000_000 + donor * 1_000_000,
  steps: [
    {
      from: 'recipient',
      body: (port) =>
        lines('001', {
          ...{ ...orderOf(port), ...WHOLE, NomeCliente: 'Cliente Exemplo', SIMcliente: '8935100000000000001' },
          ...{ TipoNumero: '01', NumTelefoneInicial: port.number, NumTelefoneFinal: port.number, Facilidades: '001' },
          ...{ DataHoraPortacao1: PORTING, DataHoraPortacao2: PORTING, DataHoraPortacao3: PORTING },
          NRNnovo: `D${port.recipient}101`,
        }),
    },
    {
      from: 'donor',
      body: (port) => lines('005', { ...chainOf(port), ...WHOLE, DataHoraPortacaoAcordada: PORTING }),
      isWatched: true,
    },
    {
      from: 'recipient',
      body: (port) => lines('008', { ...chainOf(port), IDreceptor: port.recipient }),
      at: '2026-03-18T04:30',
    },
  ],
  isAccepted: (answer) => answer.startsWith('CodigoMensagem=004;'),
  notice: '010',
  confirmation: (_, { NumeroOrdemER, IDprocesso, IDmensagem, NumeroOrdemPrestador }) =>
    lines('011', { NumeroOrdemER, IDprocesso, IDmensagemAntecessora: IDmensagem, NumeroOrdemPrestador } as Fields),
};

const frame = (type: MessageType, fields: Fields): Buffer =>
  bytesOf(writeFrame(type, { timestamp: SENT, previousTimestamp: SENT, version: '1', receiver: 'SNPAC', ...fields }));

/** Each type takes the parameters that it has. */
const termsOf = ({ number, donor, recipient }: Port): Fields => ({
  ...{ firstNumber: number, lastNumber: number, portingId: `${recipient}20260303${number}` },
  ...{ portingTime: PORTING, cutOffTime: PORTING, result: 'OK', priority: 'No priority' },
  ...{ donorServiceProvider: donor, donorNetwork: donor },
  ...{ recipientServiceProvider: recipient, recipientNetwork: recipient, geographicalInformation: 'Stockholm' },
  ...{ subscriberId: '198001019876', subscriberName: 'Åsa Exempel', subscriberAddress: 'Gatan 1' },
  ...{ subscriberPostalCode: 'SE-111 29', subscriberCity: 'Stockholm', contactDepartment: 'Portering' },
  ...{ contactPhone: '46846500400', contactFax: '46846500401', contactRequested: 'No' },
  ...{ retainSubscription: 'No', retainDirectoryInformation: 'Yes', totalOrderNumber: '0', sequenceOrderNumber: '0' },
});

const idOf = ({ index }: Port, type: 'B1' | 'B2' | 'K1' | 'K2'): string =>
  `2026${4 * index + ['B1', 'B2', 'K1', 'K2'].indexOf(type) + 1}`;

const swedish = (type: Parameters<typeof idOf>[1], from: Step['from'], to?: Step['from']): Step => ({
  from,
  body: (port) =>
    frame(type, {
      ...termsOf(port),
      ...{ sender: port[from], messageId: idOf(port, type), oppositeMessageId: idOf(port, 'B1') },
      ...(to && { receiver: port[to] }),
    }),
  isWatched: type === 'K2',
});

export const SWEDISH: Dialogue = {
  service: 'se',
  name: 'Sweden',
  mediaType: 'application/octet-stream',
  participant: () => ({ kind: 'PTO' }),
  blockOf: (donor) => 46_700_000_000 + donor * 1_000_000,
  steps: [
    swedish('B1', 'recipient', 'donor'),
    swedish('B2', 'donor', 'recipient'),
    swedish('K1', 'recipient'),
    swedish('K2', 'donor'),
  ],
  isAccepted: (answer) => answer.includes('"verdict":"accepted"'),
  notice: 'K3',
  confirmation: (sender, { messageId, firstNumber, lastNumber, portingId }) =>
    frame('K4', {
      sender,
      messageId: `2026${firstNumber}`,
      oppositeMessageId: messageId,
      firstNumber,
      lastNumber,
      portingId,
    } as Fields),
};
