import { childOf, readXml } from '../../shared/platform/xml/read-xml.ts';
import { XML_CONTENT_TYPE } from '../../shared/platform/xml/soap.ts';
import { zone } from '../../shared/porting/mx/service.ts';
import { writeDocument } from '../../shared/porting/mx/wire/document.ts';
import { listOf } from '../../shared/porting/mx/wire/fields.ts';
import { MESSAGES, type MessageType } from '../../shared/porting/mx/wire/messages.ts';
import { SOAP_PATH, writeSoapCall } from '../../shared/porting/mx/wire/soap-call.ts';
import { timestampOf } from '../../shared/porting/mx/wire/timestamp.ts';
import { offset, single } from '../../shared/porting/number-ranges.ts';
import { Api, CommandError } from '../api.ts';
import { importPlan } from '../porting/import-plan.ts';
import type { Demo } from './demo.ts';
import { CARRIERS, inviteStaff, playTraffic } from './mx-traffic.ts';

const NUMBER = '5550001234';
const PLAN = [
  'ZONA, NUMERACION_INICIAL, NUMERACION_FINAL, OCUPACION, MODALIDAD, RAZON_SOCIAL, FECHA_ASIGNACION',
  ...Object.values(CARRIERS).map(({ first, name }) => `5,${first},${offset(first, 9999)},10000,CPP,${name},02/01/2026`),
  '5,5550090000,5550099999,10000,FIJO,Quetzal Telecom,02/01/2026\n',
].join('\n');

interface Carrier {
  readonly code: string;
  readonly name: string;
  readonly api: Api;
}

/** Prints what happens as the carriers see it: each line is read back from the hub. */
class Timeline {
  readonly #admin: Api;
  readonly #carriers: readonly Carrier[];
  #now = 0;

  constructor(admin: Api, carriers: readonly Carrier[]) {
    this.#admin = admin;
    this.#carriers = carriers;
  }

  get timestamp(): string {
    return timestampOf(this.#now);
  }

  say(code: string, who: string, what: string): void {
    const weekday = new Date(zone.dayOf(this.#now)).toUTCString().slice(0, 3);
    console.log(
      `  ${weekday} ${zone.wallClock(this.#now).slice(11, 16)}  ${code.padEnd(4)}  ${who.padEnd(22)}  ${what}`,
    );
  }

  async moveTo(to?: string): Promise<void> {
    this.#now = Date.parse((await this.#admin.call<{ now: string }>('POST', '/sandbox/clock', { to })).now);
  }

  /** Sends a message by SOAP, then shows what each carrier finds in its mailbox. */
  async send({ code, name, api }: Carrier, type: MessageType, fields: object, remark = ''): Promise<void> {
    const xmlMsg = writeDocument(type, code, this.timestamp, fields);
    const body = writeSoapCall({ userId: code, password: Buffer.from(api.secret).toString('base64'), xmlMsg });
    await api.fetch(SOAP_PATH, { method: 'POST', headers: { 'content-type': XML_CONTENT_TYPE }, body });
    this.say(type, `${name} > hub`, MESSAGES[type].title + remark);
    await this.moveTo();
    for (const carrier of this.#carriers) await this.#emptyMailbox(carrier);
  }

  async #emptyMailbox({ name, api }: Carrier): Promise<void> {
    const { messages } = await api.call<{ messages: { id: string; messageId: MessageType; xml: string }[] }>(
      'GET',
      '/mx/mailbox',
    );
    for (const { messageId, xml } of messages) {
      const body = childOf(readXml(xml), 'NPCMessage')?.children[0];
      if (messageId === '9999') throw new CommandError(`The hub refused a message: ${childOf(body, 'Comments')?.text}`);
      this.say(messageId, `hub > ${name}`, MESSAGES[messageId].title);
    }
    await api.call('POST', '/mx/mailbox/ack', { ids: messages.map(({ id }) => id) });
  }
}

async function enrol(admin: Api, code: string, name: string, kind: string): Promise<Carrier> {
  const { secret } = await admin.call<{ secret: string }>('PUT', `/mx/participants/${code}`, { name, kind });
  return { code, name: `${name.split(' ')[0]} ${code}`, api: new Api(admin.url, secret) };
}

async function tell(admin: Api): Promise<string> {
  const enrolled = Object.entries(CARRIERS).map(([code, { name, kind }]) => enrol(admin, code, name, kind));
  const [donor, recipient] = (await Promise.all(enrolled)) as [Carrier, Carrier];
  await importPlan(admin, { name: 'made-up-plan.csv', bytes: Buffer.from(PLAN), createParticipants: false });
  const timeline = new Timeline(admin, [recipient, donor]);
  const lookUp = async (): Promise<void> => {
    const { ida, ported } = await recipient.api.call<{ ida: string; ported: boolean }>('GET', `/mx/numbers/${NUMBER}`);
    timeline.say('', 'look-up', `${NUMBER} is served by ${ida}, and is ${ported ? 'ported' : 'not ported'}`);
  };
  console.log(`\nA person moves ${NUMBER} from Ajolote Móvil (101) to Quetzal Telecom (202), by SOAP.`);
  console.log(
    "The operators, their codes and the numbering plan are made up. Times are Mexico City's, in March 2026.\n",
  );

  await timeline.moveTo();
  await lookUp();
  const list = listOf([single(NUMBER)]);
  await timeline.send(
    donor,
    '2001',
    { PortID: `101${timeline.timestamp}0001`, DIDA: '101', RIDA: '101', ...list },
    ': the subscriber texted 051',
  );
  const { messages } = await admin.call<{ messages: { text: string }[] }>('GET', `/sandbox/sms?to=${NUMBER}`);
  const [Pin = ''] = /\d{4}/.exec(messages[0]?.text ?? '') ?? [];
  timeline.say('SMS', `hub > ${NUMBER}`, `The PIN is ${Pin}`);

  await timeline.moveTo('2026-03-03T11:30:00-06:00');
  const port = {
    PortType: '6',
    SubscriberType: '0',
    RecoveryFlagType: 'N',
    PortID: `202${timeline.timestamp}0001`,
    ...list,
  };
  const request = {
    FolioID: `202${timeline.timestamp.slice(2, 12)}00001`,
    SubsReqTime: timeline.timestamp,
    RIDA: '202',
    RCR: '202',
    Pin,
  };
  await timeline.send(recipient, '1001', { ...port, ...request }, ', with the PIN');
  await timeline.moveTo('2026-03-03T11:34:00-06:00');
  await timeline.send(donor, '1202', { ...port, DIDAResponse: 'Y' }, ': yes');
  await timeline.moveTo('2026-03-03T12:00:00-06:00');
  await timeline.send(recipient, '1006', { ...port, PortExecDate: '20260304020000' }, ' for Wednesday');

  await timeline.moveTo('2026-03-03T22:05:00-06:00');
  const name = 'NumbersPorted-20260303.xml';
  const file = readXml(await (await donor.api.request('GET', `/mx/files/${name}`)).text());
  const { state } = await donor.api.call<{ state: string }>('GET', `/mx/ports/${port.PortID}`);
  timeline.say(
    'file',
    'hub > everyone',
    `${name} lists ${childOf(file, 'NumberOfMessages')?.text} port. The case is ${state}`,
  );
  await timeline.moveTo('2026-03-04T02:00:00-06:00');
  await lookUp();

  console.log('\nSimulated carriers now play a week of ports, for the console to show.');
  await playTraffic(admin);
  await inviteStaff(admin);
  await timeline.moveTo();
  const { folioId } = await admin.call<{ folioId: string }>('GET', `/mx/ports/${port.PortID}`);
  return nextSteps(admin, donor, timeline.timestamp, folioId);
}

function nextSteps(admin: Api, donor: Carrier, now: string, folio: string): string {
  const number = '5550005678';
  const pinRequest = {
    PortID: `101${now}0002`,
    DIDA: '101',
    RIDA: '101',
    Numbers: [{ NumberFrom: number, NumberTo: number }],
  };
  return `
The sandbox is at ${admin.url}, with ${SOAP_PATH}?wsdl and /reference/.
Send the next message yourself. This asks for another number's PIN as Ajolote, and reads the answers:

  HUB=${admin.url}
  AJOLOTE=${donor.api.secret}
  ADMIN=${admin.secret}
  curl $HUB/mx/messages/2001 -H "Authorization: Bearer $AJOLOTE" \\
    -d '${JSON.stringify(pinRequest)}'
  curl $HUB/sandbox/clock -H "Authorization: Bearer $ADMIN" -d '{}'
  curl $HUB/mx/mailbox -H "Authorization: Bearer $AJOLOTE"
  curl "$HUB/sandbox/sms?to=${number}" -H "Authorization: Bearer $ADMIN"

The subscriber's page is ${admin.url}/status/, where the folio is ${folio} and the number ${NUMBER}.`;
}

export const mexicanDemo: Demo = { start: '2026-03-03T11:00:00-06:00', tell };
