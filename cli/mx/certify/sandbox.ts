import { setTimeout as sleep } from 'node:timers/promises';
import type * as z from 'zod';
import type { caseSchema } from '../../../functions/porting/routes/case-view.ts';
import type { OrderVerdict } from '../../../functions/mx/routes/simulator-orders.ts';
import type { Participant, ParticipantKind } from '../../../shared/porting/mx/reference/participants.ts';
import type { Behaviour } from '../../../shared/porting/mx/simulators/behaviour.ts';
import { timestampOf } from '../../../shared/porting/mx/wire/timestamp.ts';
import { Api, CommandError } from '../../api.ts';

export type CaseView = z.output<typeof caseSchema>;

export interface Entry {
  readonly at: string;
  readonly by: string;
  readonly event: string;
  readonly outcome: string;
  readonly received?: { readonly body?: string; readonly attachments?: readonly { readonly name: string }[] };
  readonly sent: readonly { readonly messageId: string; readonly to: readonly string[]; readonly xml: string }[];
  readonly detail?: {
    readonly type?: string;
    readonly cause?: string;
    readonly refusal?: { readonly reason: string; readonly detail?: string };
  };
}

export const POLL_MS = 100;

/** The hub's public API, as a certification uses it. */
export class Sandbox {
  readonly admin: Api;

  constructor(admin: Api) {
    this.admin = admin;
  }

  /** Lets the counterparts finish their moves, and moves the clock if `to` is still ahead. Gives the hub's time. */
  async settle(to?: string): Promise<string> {
    const ahead = to !== undefined && Date.parse(to) > Date.parse(await this.settle());
    let response = await this.admin.request('POST', '/sandbox/clock', ahead ? { to } : {});
    while (response.status === 202) {
      await sleep(POLL_MS);
      response = await this.admin.request('GET', response.headers.get('location')!);
    }
    return ((await response.json()) as { now: string }).now;
  }

  view(portId: string): Promise<CaseView> {
    return this.admin.call('GET', `/mx/ports/${portId}`);
  }

  journal(portId: string): Promise<Entry[]> {
    return this.pages(`/mx/ports/${portId}/journal`, 'entries');
  }

  /** Every item of a paged list. */
  async pages<T>(path: string, list: string, query: Record<string, string> = {}): Promise<T[]> {
    const items: T[] = [];
    let after: string | undefined;
    do {
      const search = new URLSearchParams({ ...query, limit: '1000', ...(after && { after }) });
      const page = await this.admin.call<Record<string, T[]> & { next?: string }>(
        'GET',
        `${path}?${search.toString()}`,
      );
      items.push(...page[list]!);
      after = page.next;
    } while (after);
    return items;
  }

  order(code: string, what: string, body: object): Promise<OrderVerdict> {
    return this.admin.call('POST', `/sandbox/mx/participants/${code}/${what}`, body);
  }

  async simulate(code: string, behaviour: Partial<Behaviour> = {}): Promise<void> {
    await this.admin.call('PUT', `/sandbox/mx/simulators/${code}`, behaviour);
  }

  async freeNumbers(query: { ida?: string; service: string }): Promise<string[]> {
    const path = `/sandbox/mx/numbers?${new URLSearchParams({ ...query, count: '2' }).toString()}`;
    return (await this.admin.call<{ numbers: string[] }>('GET', path)).numbers;
  }

  lookUp(number: string): Promise<{ ida: string; cr: string; kind: string }> {
    return this.admin.call('GET', `/mx/numbers/${number}`);
  }

  async participants(): Promise<(Participant & { suspended?: boolean })[]> {
    return (await this.admin.call<{ participants: Participant[] }>('GET', '/mx/participants')).participants;
  }

  /** A simulated participant on the highest unused code, or the one of that name from an earlier run. */
  async counterpart(name: string, kind: ParticipantKind): Promise<string> {
    const participants = await this.participants();
    const { sender } = await this.admin.call<{ sender: string }>('GET', '/mx/settings');
    const taken = new Set([sender, ...participants.map(({ code }) => code)]);
    const code =
      participants.find((one) => one.name === name)?.code ??
      Array.from({ length: 999 }, (_, index) => String(999 - index).padStart(3, '0')).find((one) => !taken.has(one));
    if (!code) throw new CommandError('Every participant code is in use, so there is none for a counterpart.');
    if (!taken.has(code)) await this.admin.call('PUT', `/mx/participants/${code}`, { name, kind });
    await this.simulate(code);
    return code;
  }

  /** Opens a case as one of our own counterparts, with a message that the simulators do not send. */
  async open(counterpart: string, type: string, fields: object): Promise<OrderVerdict> {
    const { secret } = await this.admin.call<{ secret: string }>('POST', `/mx/participants/${counterpart}/secret`, {});
    const PortID = counterpart + timestampOf(Date.parse(await this.settle())) + String(Date.now()).slice(-4);
    return new Api(this.admin.url, secret).call('POST', `/mx/messages/${type}`, { PortID, ...fields });
  }
}
