import type { Participant } from '../../../shared/porting/mx/reference/participants.ts';
import type { Behaviour } from '../../../shared/porting/mx/simulators/behaviour.ts';
import type { NumberService } from '../../../shared/porting/mx/simulators/free-numbers.ts';
import type { CaseView, Sandbox } from './sandbox.ts';
import { Skip, type Trial } from './trial.ts';

export interface Options {
  /** The seconds of real time for each acknowledgement or answer. */
  readonly timeout: number;
  readonly numbers?: readonly string[];
  readonly reject?: string;
  readonly recipient: 'skip' | 'prompt' | 'wait';
  readonly wait: number;
}

export interface Stock {
  readonly service: NumberService;
  readonly numbers: readonly string[];
}

/** What the scenarios of one run share. */
export interface Stage {
  readonly sandbox: Sandbox;
  readonly options: Options;
  readonly subject: Participant;
  /** Our counterparts: a network that offers every service, and a reseller. */
  readonly rival: string;
  readonly reseller: string;
  /** The subject's numbers, for each service in which it has any. */
  readonly own: readonly Stock[];
  /** The services that its kind can receive. */
  readonly services: readonly NumberService[];
  /** The numbers that our rival has ported in, since it has none in the plan. */
  lent?: Stock;
  /** A port that the subject received. */
  received?: string;
  say(line: string): void;
}

export interface Scenario {
  readonly role: 'donor' | 'network' | 'recipient';
  readonly title: string;
  play(trial: Trial): Promise<unknown>;
}

export const companyPort = ({ service, numbers }: Stock): object => ({
  kind: service === 'non-geographic' ? service : 'company',
  numbers,
});

export function lentNumbers({ lent }: Stage): Stock {
  if (!lent) throw new Skip('The counterpart could get no numbers to give up.');
  return lent;
}

/** Gives the case once the hub has looked at its request, which may take until business hours. */
export async function opened({ sandbox }: Stage, portId: string): Promise<CaseView> {
  await sandbox.settle((await sandbox.view(portId)).deadlines.opening);
  return sandbox.view(portId);
}

/**
 * Takes a counterpart's request past its donor. The subject must answer, and any valid answer will do, because a
 * rejection is overturned. Another donor's silence is left to run out.
 */
async function pastDonor(stage: Stage, trial: Trial, portId: string): Promise<void> {
  const { sandbox, subject } = stage;
  const { parties } = await opened(stage, portId);
  for (const [prompt, answer, timer] of [
    ['1201', '1202', 'T12'],
    ['1003', '1004', 'T1'],
  ] as const) {
    const { history, deadlines } = await sandbox.view(portId);
    if (!history.some(({ sent }) => sent.some(({ messageId }) => messageId === prompt))) continue;
    await (parties.DIDA === subject.code ? trial.answered(portId, prompt, answer) : sandbox.settle(deadlines[timer]));
  }
  if ((await sandbox.view(portId)).state === 'REJECT_PENDING')
    await sandbox.admin.call('POST', `/mx/reviews/${portId}`, { uphold: false });
  await sandbox.settle();
}

/** Has our rival ask for numbers, and do as `recipient` says once the donor has had its turn. */
export async function rivalPort(
  stage: Stage,
  trial: Trial,
  recipient: Behaviour['recipient'],
  request: object,
): Promise<{ portId: string; pinRequestId?: string }> {
  await stage.sandbox.simulate(stage.rival, { recipient });
  const ids = await trial.order(stage.rival, 'ports', request);
  await pastDonor(stage, trial, ids.portId);
  return ids;
}

/** Ports numbers to our rival, as far as their activation. */
export async function lend(stage: Stage, trial: Trial, stock: Stock): Promise<void> {
  const { portId } = await rivalPort(stage, trial, 'schedule', companyPort(stock));
  await stage.sandbox.settle((await trial.notified(portId)).executionDate);
  stage.lent = stock;
  await trial.notified(portId);
}

export async function isAssociated({ sandbox }: Stage, ida: string, cr: string): Promise<boolean> {
  const all = await sandbox.pages<{ ida: string; cr: string }>('/mx/associations', 'associations');
  return all.some((pair) => pair.ida === ida && pair.cr === cr);
}
