import { setTimeout as sleep } from 'node:timers/promises';
import type { Endpoint } from '../../server/endpoint.ts';
import { WARSAW } from '../../shared/porting/pl/service.ts';
import { writeContent } from '../../shared/porting/pl/wire/content.ts';
import type { Content, Exchange, Fields, InboundType } from '../../shared/porting/pl/wire/messages.ts';
import type { Response } from '../../shared/porting/pl/wire/responses.ts';
import { CommandError, type Api } from '../api.ts';
import { importPlan } from '../porting/import-plan.ts';
import type { Demo } from './demo.ts';
import { OperatorSystem, portRequest } from './pl-operator.ts';

const NAMES = { '00011': 'Wisła', '00012': 'Odra', '00013': 'Warta' } as const;
const nameOf = (code: string): string => NAMES[code as keyof typeof NAMES];

const PLAN = 'from,to,holder,kind\n601000000,601099999,00011,mobile\n602000000,602099999,00012,mobile\n';
const NUMBER = '601000123';
const PORTING_DATE = '2026-03-03T00:00:00';
const PATIENCE_MS = 60_000;

function gistOf({ type, fields }: Content): string {
  switch (type) {
    case 'X01':
      return `${nameOf(fields['providing-operator'])} offers ${fields.item[0]!['number-from']} to ${fields.item[0]!['number-to']}`;
    case 'X02':
      return `${nameOf(fields['response-operator'])} answers ${fields.status}`;
    case 'X15':
      return fields.X15.map(
        (row) => `${row['number-from']} ${row['allocation-type']} ${nameOf(row['using-operator'])}`,
      ).join(', ');
    case 'E13':
      return `${fields.dirnum} goes to ${fields['routing-number']} at ${fields['porting-date']}`;
    default:
      return fields.dirnum + (fields.reason ? `, reason ${fields.reason}` : '');
  }
}

/** Every line about the hub is read from a response, from a package that it delivered, or from a look-up. */
class Story {
  readonly #admin: Api;
  readonly #url: string;
  #now = 0;

  constructor(admin: Api, url: string) {
    this.#admin = admin;
    this.#url = url;
  }

  get wall(): string {
    return WARSAW.wallClock(this.#now);
  }

  async at(wall?: string): Promise<void> {
    const to = wall && `2026-${wall}:00+01:00`;
    this.#now = Date.parse((await this.#admin.call<{ now: string }>('POST', '/sandbox/clock', { to })).now);
  }

  /** @param seal stands in for the sender's own signing */
  async put(
    sender: OperatorSystem,
    type: InboundType,
    messages: readonly Fields[],
    what: string,
    seal = (xml: string): string => sender.signed(xml),
  ): Promise<void> {
    const xml = seal(sender.pack(type, WARSAW.dayOf(this.#now), messages));
    this.#answered(sender, type, what, await sender.send(this.#url, 'PutPackage', xml));
  }

  async exchange(sender: OperatorSystem, content: Exchange, what: string): Promise<void> {
    const xml = sender.signed(writeContent(content));
    this.#answered(sender, content.type, what, await sender.send(this.#url, 'ExchangePackage', xml));
  }

  /** Waits until the hub has called each of these sites with such a message. */
  async delivered(type: Content['type'], ...receivers: OperatorSystem[]): Promise<void> {
    for (const { code, inbox, api } of receivers) {
      const place = (): number => inbox.findIndex((content) => content.type === type);
      for (const until = Date.now() + PATIENCE_MS; place() < 0; await sleep(20))
        if (Date.now() > until) throw new CommandError(`The hub delivered no ${type} to ${nameOf(code)}.`);
      this.#print(type, `hub > ${nameOf(code)}`, gistOf(inbox.splice(place(), 1)[0]!));
      // It leaves the mailbox once the hub has the site's ACCEPT. A day that ended before then would pack it anew.
      await api.poll<{ messages: { messageId: string }[] }>('/pl/mailbox', ({ messages }) =>
        messages.every(({ messageId }) => messageId !== type),
      );
    }
    await this.at();
  }

  async lookUp(number: string): Promise<void> {
    const { ida, cr, ported } = await this.#admin.call<{ ida: string; cr: string; ported: boolean }>(
      'GET',
      `/pl/numbers/${number}`,
    );
    this.#print(
      '',
      'look-up',
      `${number} is served by ${nameOf(ida)}, and is ${ported ? `routed to ${cr}` : 'not ported'}`,
    );
  }

  #answered({ code }: OperatorSystem, type: string, what: string, { status, reason, description }: Response): void {
    this.#print(type, `${nameOf(code)} > hub`, `${what}: ${status}${reason ? ` ${reason}. ${description}` : ''}`);
  }

  #print(type: string, way: string, what: string): void {
    console.log(`  ${this.wall.slice(5, 16).replace('T', ' ')}  ${type.padEnd(3)}  ${way.padEnd(11)}  ${what}`);
  }
}

type Cast = readonly [wisla: OperatorSystem, odra: OperatorSystem, warta: OperatorSystem];

async function port(story: Story, [wisla, odra, warta]: Cast): Promise<void> {
  const requestFor = (dirnum: string): Fields => portRequest(odra, wisla.code, dirnum, story.wall, PORTING_DATE);
  const request = requestFor(NUMBER);
  // The writer takes from it what each type of message has.
  const next = (sender: OperatorSystem): Fields[] => [
    {
      ...request,
      'event-id': sender.newId(),
      'event-date': story.wall,
      'case-termination-date': PORTING_DATE,
      'porting-date': PORTING_DATE,
    },
  ];
  await story.lookUp(NUMBER);
  await story.put(odra, 'E03', [request], 'Unsigned', (xml) => xml);
  await story.put(odra, 'E03', [request], 'Altered', (xml) => odra.signed(xml).replace(NUMBER, '601000999'));
  await story.put(odra, 'E03', [request], 'Signed by Warta', (xml) => warta.signed(xml));
  await story.put(odra, 'E03', [request, requestFor('609000000')], 'Two requests, one for a number that nobody has');
  await story.delivered('E03', wisla);
  await story.delivered('E16', odra);
  await story.at('03-02T11:00');
  await story.put(wisla, 'E06', next(wisla), 'The port is possible');
  await story.delivered('E06', odra);
  await story.at('03-02T12:00');
  await story.put(odra, 'E12', next(odra), 'Port it tomorrow');
  await story.delivered('E12', wisla);
  await story.at('03-02T13:00');
  await story.put(wisla, 'E13', next(wisla), 'The number is released');
  await story.delivered('E13', wisla, odra, warta);
  await story.at('03-02T23:59');
  await story.lookUp(NUMBER);
  await story.at('03-03T00:00');
  await story.lookUp(NUMBER);
}

async function share(story: Story, cast: Cast): Promise<void> {
  const [wisla, , warta] = cast;
  const id = { 'reference-id': wisla.newId() };
  await story.at('03-03T09:00');
  // The first night's X15 told of the plan itself.
  await story.delivered('X15', ...cast);
  const offer = {
    ...{
      'create-date': '2026-03-03',
      'effective-date': '2026-03-04',
      'number-type': '7',
      'allocation-type': 'U',
      ...id,
    },
    ...{ 'providing-operator': wisla.code, 'using-operator': warta.code },
    ...{ 'services-operator': wisla.code, 'network-operator': wisla.code },
    item: [{ 'number-from': '601050000', 'number-to': '601050999', 'operation-type': 'INS' }],
  };
  await story.exchange(wisla, { type: 'X01', fields: offer } as Exchange, 'For Warta to sell, from tomorrow');
  await story.delivered('X01', warta);
  const answer = {
    'response-operator': warta.code,
    'response-date': '2026-03-03',
    ...id,
    reason: '0',
    description: 'OK',
  };
  await story.exchange(warta, { type: 'X02', fields: { ...answer, status: 'ACCEPT' } }, 'Agreed');
  await story.delivered('X02', wisla);
  await story.at('03-04T03:00');
  await story.delivered('X15', ...cast);
  await story.lookUp('601050000');
}

async function tell(admin: Api, { plUrl }: Endpoint): Promise<string> {
  const cast = Object.entries(NAMES).map(([code, name]) => new OperatorSystem(code, name)) as unknown as Cast;
  const [wisla, odra] = cast;
  const story = new Story(admin, plUrl!);
  try {
    for (const operator of cast) await operator.enrol(admin);
    await importPlan(
      admin,
      { name: 'made-up-plan.csv', bytes: Buffer.from(PLAN), createParticipants: false },
      undefined,
      'pl',
    );
    console.log(`\nA subscriber moves ${NUMBER} from Wisła to Odra, in signed packages over SOAP with mutual TLS.`);
    console.log("The operators, the subscriber and the plan are made up. Times are Warsaw's, in March 2026.\n");
    await story.at();
    await port(story, cast);
    console.log("\nThe night's X15 tells everyone of UKE's ranges (D). Wisła then shares a thousand numbers (U).\n");
    await share(story, cast);
    await story.at('03-04T09:00');
  } finally {
    await Promise.all(cast.map((operator) => operator.closeSite(admin)));
  }
  const request = portRequest(odra, wisla.code, '601000124', story.wall, '2026-03-05T00:00:00');
  return `
The sandbox is at ${admin.url}, with /reference/. The operators' sites are now closed, so their mail waits in mailboxes.
Ask for another number as Odra, in JSON, and read the request as Wisła:

  curl ${admin.url}/pl/messages/E03 -H "Authorization: Bearer ${odra.api.secret}" \\
    -d '${JSON.stringify(request)}'
  curl ${admin.url}/pl/mailbox -H "Authorization: Bearer ${wisla.api.secret}"`;
}

export const polishDemo: Demo = { start: '2026-03-02T10:00:00+01:00', tell };
