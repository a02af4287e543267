import { readLines, writeLines } from '../../shared/porting/pt/wire/lines.ts';
import {
  MESSAGE_NAMES,
  tableToHub,
  type InboundType,
  type MessageType,
} from '../../shared/porting/pt/wire/messages.ts';
import type { Fields } from '../../shared/porting/pt/wire/parameters.ts';
import { LISBON, stampOf } from '../../shared/porting/pt/wire/times.ts';
import { Api, CommandError } from '../api.ts';
import { importPlan } from '../porting/import-plan.ts';
import type { Demo } from './demo.ts';

const NAMES = { '071': 'Tejo Telecom', '072': 'Douro Móvel', '073': 'Minho Redes' };
const PLAN = 'from,to,holder,kind\n910000000,910099999,071,mobile\n210000000,210099999,071,fixed\n';
const NUMBER = '910001234';

interface Provider {
  readonly code: string;
  readonly label: string;
  readonly api: Api;
  /** The last message of the story that it was sent. */
  heard?: Fields;
}

const fieldsIn = (text: string): Fields => Object.fromEntries(readLines(Buffer.from(text)).pairs);

/** Plays the providers' parts, and prints what the hub puts in their mailboxes. */
class Stage {
  readonly #admin: Api;
  readonly #providers: readonly Provider[];
  #now = 0;

  constructor(admin: Api, providers: readonly Provider[]) {
    this.#admin = admin;
    this.#providers = providers;
  }

  async at(to?: string): Promise<void> {
    this.#now = Date.parse((await this.#admin.call<{ now: string }>('POST', '/sandbox/clock', { to })).now);
    for (const provider of this.#providers) await this.#read(provider);
  }

  /** Gives the 004. The message's table chooses among the fields, so an answer can start from what it answers. */
  async send({ label, api }: Provider, type: InboundType, fields: Fields, remark = ''): Promise<Fields> {
    const stated = { IDmensagemAntecessora: fields.IDmensagem, DataHoraMensagem: stampOf(this.#now) };
    const body = writeLines(type, tableToHub(type, fields), { ...fields, ...stated });
    const headers = { authorization: `Bearer ${api.secret}`, 'content-type': 'text/plain' };
    const answer = fieldsIn(await (await api.fetch('/pt/messages', { method: 'POST', headers, body })).text());
    if (answer.CodigoErro) throw new CommandError(`The hub refused a ${type}: ${answer.DescricaoErro}`);
    this.#print(this.#now, type, `${label} > hub`, MESSAGE_NAMES[type] + remark);
    await this.at();
    return answer;
  }

  async lookUp(): Promise<void> {
    const { ida, cr, ported, reservedUntil } = await this.#admin.call<{
      ida: string;
      cr: string;
      ported: boolean;
      reservedUntil?: string;
    }>('GET', `/pt/numbers/${NUMBER}`);
    const reserve = reservedUntil ? `, in reserve until ${reservedUntil.slice(0, 10)}` : '';
    this.#print(
      this.#now,
      '',
      'look-up',
      `${NUMBER} is with ${ported ? `${ida}, by NRN ${cr}` : `its donor, ${ida}`}${reserve}`,
    );
  }

  async #read(provider: Provider): Promise<void> {
    const { api, label } = provider;
    const { messages } = await api.call<{
      messages: { id: string; messageId: MessageType; at: string; text: string }[];
    }>('GET', '/pt/mailbox?limit=1000');
    for (const { messageId, at, text } of messages.filter(
      (one) => one.messageId !== '004' && one.messageId !== '014',
    )) {
      provider.heard = fieldsIn(text);
      const { Listaprestadores: list } = provider.heard;
      this.#print(
        Date.parse(at),
        messageId,
        `hub > ${label}`,
        MESSAGE_NAMES[messageId] + (list ? `: ${list} have updated` : ''),
      );
    }
    await api.call('POST', '/pt/mailbox/ack', { ids: messages.map(({ id }) => id) });
  }

  #print(at: number, code: string, who: string, what: string): void {
    console.log(
      `  ${LISBON.wallClock(at).slice(5, 16).replace('T', ' ')}  ${code.padEnd(3)}  ${who.padEnd(15)}  ${what}`,
    );
  }
}

async function enrol(admin: Api, [code, name]: [string, string]): Promise<Provider> {
  const body = { name, kind: 'provider', nrns: [`D${code}101`] };
  const { secret } = await admin.call<{ secret: string }>('PUT', `/pt/participants/${code}`, body);
  return { code, label: `${name.split(' ')[0]} ${code}`, api: new Api(admin.url, secret) };
}

const numbered = (number: string): Fields => ({ NumTelefoneInicial: number, NumTelefoneFinal: number });

const request = (order: string, number: string, day: string): Fields => ({
  ...{ NumeroOrdemPrestador: order, NumTotalPedidos: '1', NumeroSequencial: '1', NomeCliente: 'Inês Exemplo' },
  ...{
    SIMcliente: '8935100000000000001',
    TipoNumero: '01',
    ...numbered(number),
    Facilidades: '001',
    NRNnovo: 'D072101',
  },
  ...{ DataHoraPortacao1: `${day}103000`, DataHoraPortacao2: `${day}153000`, DataHoraPortacao3: `${day}193000` },
});

async function tell(admin: Api): Promise<string> {
  const providers = await Promise.all(Object.entries(NAMES).map((entry) => enrol(admin, entry)));
  const [tejo, douro, minho] = providers as [Provider, Provider, Provider];
  await importPlan(
    admin,
    { name: 'made-up-plan.csv', bytes: Buffer.from(PLAN), createParticipants: false },
    undefined,
    'pt',
  );
  const stage = new Stage(admin, providers);
  console.log(`\nA customer moves ${NUMBER} from Tejo Telecom (071) to Douro Móvel (072), in Name=value; messages.`);
  console.log(
    "The providers and the plan are made up. Times are Lisbon's, in 2026. The 004s and daily 014s are left out.\n",
  );

  await stage.at();
  await stage.lookUp();
  await stage.send(douro, '001', request('07200000000001', NUMBER, '20260310'), ', with three windows');
  await stage.at('2026-03-03T09:15:00Z');
  await stage.send(tejo, '005', { ...tejo.heard, DataHoraPortacaoAcordada: '20260310153000' }, ': 10 March at 15:30');
  await stage.at('2026-03-10T15:35:00Z');
  await stage.send(douro, '008', douro.heard!);
  for (const provider of [tejo, minho]) await stage.send(provider, '011', provider.heard!);
  await stage.at('2026-03-10T17:01:00Z');
  await stage.lookUp();

  console.log('\nThe customer leaves. After three months of quarantine the number goes back to its donor.\n');
  await stage.at('2026-03-16T11:00:00Z');
  await stage.send(douro, '002', {
    NumeroOrdemPrestador: '07200000000002',
    ...numbered(NUMBER),
    DataTerminacao: '20260316',
  });
  await stage.at('2026-06-17T00:02:00+01:00');
  for (const provider of providers) await stage.send(provider, '011', provider.heard!);
  await stage.at('2026-06-17T10:00:00+01:00');
  await stage.lookUp();

  console.log('\nAnother request now awaits its holder.\n');
  await stage.send(douro, '001', request('07200000000003', '910005678', '20260625'));
  const answer = {
    ...tejo.heard,
    IDmensagemAntecessora: tejo.heard!.IDmensagem,
    DataHoraPortacaoAcordada: '20260625103000',
  };
  return `
The sandbox is at ${admin.url}, with /reference/. Confirm that request yourself, as Tejo:

curl ${admin.url}/pt/messages -H "Authorization: Bearer ${tejo.api.secret}" \\
  -H "Content-Type: text/plain" --data-binary '${writeLines('005', tableToHub('005', answer), answer).replaceAll('\r', '')}'`;
}

export const portugueseDemo: Demo = { start: '2026-03-02T10:00:00Z', tell };
