import { zone } from '../../shared/porting/se/service.ts';
import { bytesOf, writeFrame } from '../../shared/porting/se/wire/frame.ts';
import { MESSAGES, type MessageType } from '../../shared/porting/se/wire/messages.ts';
import { timestampOf } from '../../shared/porting/se/wire/timestamp.ts';
import { Api, CommandError } from '../api.ts';
import { importPlan } from '../porting/import-plan.ts';
import type { Demo } from './demo.ts';

const USERS = {
  LODJUR: { name: 'Lodjur Tele', kind: 'PTO' },
  TRANA: { name: 'Trana Mobil', kind: 'PTO' },
  UTTER: { name: 'Utter Nät', kind: 'PTO' },
  LARM: { name: 'Larmtjänsten', kind: 'ESE' },
};
type Code = keyof typeof USERS;

const PLAN = 'from,to,holder,kind\n0701740000,0701749999,TRANA,mobile\n0846500000,0846509999,UTTER,fixed\n';
const NUMBER = '46701740605';
const HUB = 'SNPAC';

type Fields = Readonly<Record<string, string>>;

/** All that the messages of one order say. Each frame takes what its table has. */
const orderOf = (number: string, day: string, portingTime: string): Fields => ({
  firstNumber: number,
  lastNumber: number,
  portingId: `LODJUR${day}${number}`,
  portingTime,
  cutOffTime: portingTime,
  subscriberId: '198001019876',
  subscriberName: 'Åsa Exempel',
  subscriberAddress: 'Provgatan 1',
  subscriberPostalCode: '11129',
  subscriberCity: 'Stockholm',
  geographicalInformation: 'Stockholm',
  contactDepartment: 'Portering',
  contactPhone: '46846500400',
  contactFax: '46846500401',
  contactRequested: 'No',
  retainSubscription: 'No',
  retainDirectoryInformation: 'Yes',
  priority: 'No priority',
  totalOrderNumber: '0',
  sequenceOrderNumber: '0',
  result: 'OK',
  recipientServiceProvider: 'LODJUR',
  recipientNetwork: 'LODJUR',
  donorServiceProvider: 'TRANA',
  donorNetwork: 'TRANA',
});

/** The users' own systems, which send binary frames. Every line about the hub is read from a mailbox or a look-up. */
class Systems {
  readonly #admin: Api;
  readonly #apis: ReadonlyMap<Code, Api>;
  #now = 0;
  #sent = 0;

  constructor(admin: Api, apis: ReadonlyMap<Code, Api>) {
    this.#admin = admin;
    this.#apis = apis;
  }

  /** Gives the message's id. */
  async send(sender: Code, type: MessageType, receiver: string, fields: Fields, remark = ''): Promise<string> {
    const [timestamp, messageId] = [timestampOf(this.#now), `2026${++this.#sent}`];
    const label = { sender, receiver, timestamp, messageId, version: '1', previousTimestamp: timestamp };
    const api = this.#apis.get(sender)!;
    const headers = { authorization: `Bearer ${api.secret}`, 'content-type': 'application/octet-stream' };
    const body = new Uint8Array(bytesOf(writeFrame(type, { ...fields, ...label })));
    const answer = await api.fetch('/se/messages', { method: 'POST', headers, body });
    const { verdicts } = (await answer.json()) as { verdicts: { detail?: string }[] };
    if (verdicts[0]?.detail) throw new CommandError(`The hub refused a ${type}: ${verdicts[0].detail}`);
    this.#print(type, `${sender} > ${receiver}`, MESSAGES[type].title + remark);
    return messageId;
  }

  /** Moves the clock, and has each user read its mail. All but `silent` acknowledge the hub's notices. */
  async at(wall?: string, silent?: Code): Promise<void> {
    const to = wall && `${wall}:00+01:00`;
    this.#now = Date.parse((await this.#admin.call<{ now: string }>('POST', '/sandbox/clock', { to })).now);
    for (const [code, api] of this.#apis) {
      const { messages } = await api.call<{ messages: { id: string; messageId: MessageType; fields: Fields }[] }>(
        'GET',
        '/se/mailbox',
      );
      await api.call('POST', '/se/mailbox/ack', { ids: messages.map(({ id }) => id) });
      for (const { messageId: type, fields } of messages.filter(({ fields }) => fields.sender === HUB)) {
        const version = fields.version === '1' ? '' : `, version ${fields.version}`;
        this.#print(type, `${HUB} > ${code}`, (fields.cause ?? MESSAGES[type].title) + version);
        if (code === silent || !['K3', 'K6', 'Q4'].includes(type)) continue;
        await this.send(code, type === 'Q4' ? 'Q5' : 'K4', HUB, { ...fields, oppositeMessageId: fields.messageId! });
      }
    }
  }

  async lookUp(): Promise<void> {
    const { ida, ported } = await this.#admin.call<{ ida: string; ported: boolean }>('GET', `/se/numbers/${NUMBER}`);
    this.#print('', 'look-up', `${NUMBER} is served by ${ida}, and is ${ported ? 'ported' : 'not ported'}`);
  }

  #print(type: string, way: string, what: string): void {
    console.log(
      `  ${zone.wallClock(this.#now).slice(5, 16).replace('T', ' ')}  ${type.padEnd(3)}  ${way.padEnd(15)}  ${what}`,
    );
  }
}

async function tell(admin: Api): Promise<string> {
  const apis = new Map<Code, Api>();
  for (const [code, details] of Object.entries(USERS)) {
    const { secret } = await admin.call<{ secret: string }>('PUT', `/se/participants/${code}`, details);
    apis.set(code as Code, new Api(admin.url, secret));
  }
  await importPlan(
    admin,
    { name: 'made-up-plan.csv', bytes: Buffer.from(PLAN), createParticipants: false },
    undefined,
    'se',
  );
  const systems = new Systems(admin, apis);
  console.log(`\nA subscriber moves ${NUMBER} from Trana Mobil to Lodjur Tele, in binary frames.`);
  console.log("The users, the subscriber and the plan are made up. Times are Stockholm's, in March 2026.\n");

  const order = orderOf(NUMBER, '20260302', '20260310100000');
  await systems.at();
  await systems.lookUp();
  const oppositeMessageId = await systems.send('LODJUR', 'B1', 'TRANA', order, ', for 10 March at 10:00');
  await systems.at('2026-03-02T09:20');
  await systems.send('TRANA', 'B2', 'LODJUR', { ...order, oppositeMessageId }, ': OK');
  await systems.send('TRANA', 'K2', HUB, order);
  await systems.send('LODJUR', 'K1', HUB, { ...order, portingTime: '20260310110000' }, ', with 11:00 by mistake');
  await systems.at();

  console.log('\nBoth report again. Utter Nät misses the broadcast, and is reminded.\n');
  await systems.at('2026-03-02T10:00');
  await systems.send('LODJUR', 'K1', HUB, order);
  await systems.send('TRANA', 'K2', HUB, order);
  await systems.at(undefined, 'UTTER');
  await systems.at('2026-03-02T12:00');
  await systems.at('2026-03-10T09:59');
  await systems.lookUp();
  await systems.at('2026-03-10T10:00');
  await systems.lookUp();

  console.log('\nThe subscriber leaves, and the number goes home after its vacancy.\n');
  const ending = { ...order, disconnectTime: '20260312000000', vacancyEndTime: '20260326000000', retainNumber: 'No' };
  await systems.send('LODJUR', 'Q1', 'TRANA', ending);
  await systems.send('LODJUR', 'Q2', HUB, {
    ...order,
    terminationTime: ending.vacancyEndTime,
    cause: 'Subscription ended',
  });
  await systems.at();
  await systems.at('2026-03-26T00:00');
  await systems.lookUp();

  console.log('\nAnother order now awaits its donor.\n');
  const next = orderOf('46701740606', '20260326', '20260408100000');
  const { firstNumber, portingId, portingTime, contactDepartment, contactPhone, contactFax, contactRequested } = next;
  const answer = {
    ...{
      receiver: 'LODJUR',
      messageId: '2026900',
      oppositeMessageId: await systems.send('LODJUR', 'B1', 'TRANA', next),
    },
    ...{ firstNumber, portingId, result: 'OK', portingTime, cutOffTime: portingTime },
    ...{ contactDepartment, contactPhone, contactFax, contactRequested },
  };
  return `
The sandbox is at ${admin.url}, with /reference/. Read that order and accept it yourself, as Trana, in JSON:

  TRANA=${apis.get('TRANA')!.secret}
  curl ${admin.url}/se/mailbox -H "Authorization: Bearer $TRANA"
  curl ${admin.url}/se/messages/B2 -H "Authorization: Bearer $TRANA" \\
    -d '${JSON.stringify(answer)}'`;
}

export const swedishDemo: Demo = { start: '2026-03-02T09:00:00+01:00', tell };
