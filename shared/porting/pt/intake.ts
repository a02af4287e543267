import { badField } from '../../platform/http/problem.ts';
import type { Arrival, Reader } from '../desk.ts';
import type { Engine } from '../engine.ts';
import type { Inbound } from '../profile.ts';
import { flows } from './flows.ts';
import { MESSAGE_RULES } from './profile.ts';
import type { Reference } from './reference.ts';
import { SERIAL_DIGITS, type Message } from './rules/case.ts';
import { checkMessage } from './wire/check.ts';
import { readLines, readObject, type Pairs } from './wire/lines.ts';
import { PARAMETERS } from './wire/parameters.ts';

const OPENERS = flows.flatMap(({ opens }) => Object.keys(opens));

/** A NumeroOrdemER for a new flow. */
export const newFlowId = (engine: Engine<Reference>, fingerprint: string): Promise<string> =>
  engine.freeId(fingerprint, PARAMETERS.NumeroOrdemER.length - SERIAL_DIGITS, '0'.repeat(SERIAL_DIGITS));

function pairsOf(arrival: Arrival): Pairs & { readonly text: string } {
  if (arrival.form === 'wire') return readLines(arrival.bytes);
  const { type, json, text } = arrival;
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw badField('body', 'must be an object of parameters');
  return { ...readObject(type, json as Record<string, unknown>), text };
}

export const readMessage: Reader<Reference> = async (arrival, { engine, digest }) => {
  const { sender, staff } = arrival;
  const read = pairsOf(arrival);
  const checked = checkMessage(read);
  const { type = 'unreadable', fields } = checked;
  // The form, the order and the spelling of a message do not make it another. Its DataHoraMensagem does.
  const content = checked.refusal ? read.text : Object.entries(fields).sort();
  const fingerprint = digest('resend', JSON.stringify([sender, type, content]));
  const stated = OPENERS.includes(type) ? undefined : fields.NumeroOrdemER;
  const inbound: Inbound<Message> = {
    caseId: stated || (await newFlowId(engine, fingerprint)),
    ...{ type, sender, staff, fingerprint },
    message: { sender, fields },
    received: { body: read.text, digest: digest('journal', read.text) },
  };
  const outcome = checked.refusal ? { refusal: checked.refusal } : { rule: MESSAGE_RULES[checked.type] };
  return { inbound: inbound as Inbound<never>, ...outcome };
};
