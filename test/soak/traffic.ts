import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '../model/random.ts';
import { Mexico, TUESDAY, type Carrier } from '../support/mexico.ts';
import type { HubProcess } from './hub-process.ts';

/** A port as its carriers meant it to go. Nothing in it comes from the hub. */
export interface Story {
  readonly portId: string;
  readonly numbers: readonly string[];
  /** The donor agrees, or is silent; or it is a company's port, with documents and a lock on its block. */
  readonly kind: 'agreed' | 'silent' | 'company';
  readonly cancelled: boolean;
  /** The days of its request and of its activation. */
  readonly days: readonly [string, string];
  readonly pinId?: string;
}

const COMPANY_NUMBERS = 30;
const FIRST_NUMBER = 5510000000;
// The plan's range holds 100,000 numbers, which also bounds the disk that a run can take.
const MOST_NUMBERS = 99_000;

/** In Mexico's portability, Saturday is a business day. */
export function businessDayAfter(day: string) {
  const date = new Date(day);
  do date.setUTCDate(date.getUTCDate() + 1);
  while (date.getUTCDay() === 0);
  return date.toISOString().slice(0, 10);
}

/** Two carriers that port numbers day after day. They send a call again if it got no answer, and never otherwise. */
export class Traffic {
  readonly stories: Story[] = [];
  /** What the donor has read from its mailbox, and which ids came back after their acknowledgement was answered. */
  readonly mailbox = { read: [], returned: [] };
  readonly counts = { acknowledged: 0, resent: 0, unanswered: 0 };
  hub: Mexico;
  today = TUESDAY.slice(0, 10);
  #process: HubProcess;
  #random: Random;
  #signal: AbortSignal;
  #acknowledged = new Set<string>();
  #used = 0;

  constructor(process: HubProcess, random: Random, signal: AbortSignal) {
    [this.#process, this.#random, this.#signal] = [process, random, signal];
  }

  /** The recipient is called at its gateway, and the donor reads its mailbox. */
  async setUp(gatewayUrl: string) {
    const hub = (this.hub = await new Mexico(this.#process.endpoint, TUESDAY).populate());
    const gateways = { default: { url: gatewayUrl, userId: 'hub', password: 'made-up' } };
    await hub.admin.ok('PUT', '/mx/participants/202', { name: 'Quetzal Telecom', kind: 'intermodal', gateways });
    await hub.admin.ok('PUT', '/mx/holidays', { dates: [] });
  }

  /** Makes a call until some life of the hub answers it. */
  async answered<T>(call: (again: boolean) => Promise<T>): Promise<T> {
    for (let again = false; ; again = true) {
      await this.until(() => this.#process.endpoint);
      const { endpoint } = this.#process;
      if (!endpoint) continue;
      for (const client of [this.hub.admin, ...this.hub.carriers]) client.url = endpoint.url;
      try {
        return await call(again);
      } catch (error) {
        // Only a kill excuses a missing answer, and fetch reports one as a TypeError.
        if (!(error instanceof TypeError) || this.#process.endpoint === endpoint) throw this.#process.crash ?? error;
        this.counts.unanswered++;
      }
    }
  }

  async until(probe: () => unknown) {
    while (!(await probe())) {
      if (this.#process.crash) throw this.#process.crash;
      this.#signal.throwIfAborted();
      await sleep(20);
    }
  }

  /** One business day, from the first PIN to the activation. */
  async day(ports: number) {
    const days = [this.today, businessDayAfter(this.today)] as const;
    const plans = Array.from({ length: ports }, () => this.#plan(days));
    const stories = await this.#whileReading(Promise.all(plans.map((plan) => this.#request(plan))));
    this.stories.push(...stories);
    await this.answered(() => this.hub.at(`${days[0]} 13:00`));
    await this.#whileReading(Promise.all(stories.map((story) => this.#conclude(story))));
    await this.answered(() => this.hub.at(`${days[1]} 12:00`));
    this.today = days[1];
  }

  /** Reads and acknowledges a page of the donor's mailbox, and gives its length. */
  async readMailbox() {
    const { ajolote } = this.hub;
    const { messages } = await this.answered(() => ajolote.get('/mx/mailbox?limit=200'));
    const ids = messages.map(({ id }) => id);
    this.mailbox.returned.push(...ids.filter((id) => this.#acknowledged.has(id)));
    this.mailbox.read.push(...messages.map(({ portId, messageId }) => ({ portId, type: messageId })));
    await this.answered(() => ajolote.ok('POST', '/mx/mailbox/ack', { ids }));
    for (const id of ids) this.#acknowledged.add(id);
    return ids.length;
  }

  async #whileReading<T>(work: Promise<T>) {
    let done = false;
    const reading = this.until(async () => (await this.readMailbox(), done));
    return (await Promise.all([work.finally(() => (done = true)), reading]))[0];
  }

  #plan(days: Story['days']) {
    const kind = this.#random.weighted<Story['kind']>([
      [6, 'agreed'],
      [3, 'silent'],
      [1, 'company'],
    ]);
    const length = kind === 'company' ? COMPANY_NUMBERS : 1;
    const numbers = Array.from({ length }, () => String(FIRST_NUMBER + this.#used++));
    if (this.#used > MOST_NUMBERS) throw new Error('The run has used up its numbers. Ask for fewer kills.');
    return { kind, numbers, days, cancelled: this.#random.chance(0.15) };
  }

  async #request(plan: Omit<Story, 'portId'>): Promise<Story> {
    const { hub } = this;
    const { ajolote, quetzal, admin } = hub;
    const [number] = plan.numbers;
    if (plan.kind === 'company') {
      const request = hub.companyRequest(quetzal, [`${number}-${plan.numbers.at(-1)}`]);
      await this.#send(quetzal, '1001', request, 'json');
      await this.#send(ajolote, '1004', { PortID: request.PortID, DIDAResponse: 'Y' }, 'json');
      return { ...plan, portId: request.PortID };
    }
    const pin = hub.pinRequest(number);
    await this.#send(ajolote, '2001', pin);
    await this.until(async () => {
      const { history } = await this.answered(() => admin.get(`/mx/ports/${pin.PortID}`));
      return history.some(({ sent }) => sent.some(({ messageId }) => messageId === '2005'));
    });
    const [Pin] = await this.answered(() => hub.pinsSentTo(number));
    const request = hub.request(quetzal, number, { Pin });
    await this.#send(quetzal, '1001', request);
    if (plan.kind === 'agreed') await this.#send(ajolote, '1202', { PortID: request.PortID, DIDAResponse: 'Y' });
    return { ...plan, portId: request.PortID, pinId: pin.PortID };
  }

  #conclude({ portId: PortID, cancelled, days }: Story) {
    const { quetzal } = this.hub;
    const PortExecDate = `${days[1].replaceAll('-', '')}020000`;
    return cancelled
      ? this.#send(quetzal, '3001', { PortID }, 'json')
      : this.#send(quetzal, '1006', { PortID, PortExecDate });
  }

  async #send(sender: Carrier, type: string, fields: object, door: 'soap' | 'json' = 'soap') {
    await this.answered(async (again) => {
      if (again) this.counts.resent++;
      if (door === 'json') return this.hub.accepted(sender, type, fields);
      const { returned, fault } = await sender.soap(type, fields);
      if (returned !== 'success') throw new Error(`A ${type} was answered with a fault: ${fault}`);
    });
    this.counts.acknowledged++;
  }
}
