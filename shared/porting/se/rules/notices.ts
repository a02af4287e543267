import type { Decision } from '../../profile.ts';
import { refuse } from '../causes.ts';
import type { Message } from '../wire/messages.ts';
import { relay, type Facts, type Process } from './process.ts';

export const noticeOf = (id: string, state: string, parties: Process['parties']): Process => ({
  id,
  flow: 'notice',
  state,
  parties,
  deadlines: {},
  data: { kind: 'fixed', named: [] },
});

/** K9, and a P5 for the NPA, from the operator that serves the numbers or has been matched to. */
export function passOn(
  _: unknown,
  message: Message<'K9' | 'P5'>,
  { caseId, servers }: Facts & { readonly servers: readonly (string | undefined)[] },
): Decision {
  const { sender, receiver } = message;
  if (!servers.includes(sender)) return refuse('NOT_HOLDER', 'firstNumber', sender);
  return { case: noticeOf(caseId, 'RELAYED', { sender, receiver }), send: [relay(message)] };
}

/** Z1. One about a message of the hub's own is kept in the journal for its staff. */
export function complain(_: undefined, message: Message<'Z1'>, { reference, caseId }: Facts): Decision {
  const { sender, receiver } = message;
  if (receiver === reference.settings.hubCode) return { case: noticeOf(caseId, 'NOTED', { sender }) };
  return { case: noticeOf(caseId, 'RELAYED', { sender, receiver }), send: [relay(message)] };
}
