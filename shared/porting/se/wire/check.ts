import { validate, type FieldFault } from '../../../platform/http/problem.ts';
import { countOf, isReversed, type NumberRange } from '../../number-ranges.ts';
import { MAX_NUMBERS } from './fields.ts';
import { MESSAGES, type Message, type MessageType } from './messages.ts';

/** A message's syntax (section 14.5). No fault quotes a value, which could be a subscriber's. */
export function checkMessage(type: MessageType, fields: unknown): { message: Message } | { faults: FieldFault[] } {
  const checked = validate(MESSAGES[type].body, fields, 'The message');
  if ('faults' in checked) return checked;
  const message = { type, ...checked.value } as Message;
  const fault = rangeFault(message.firstNumber, message.lastNumber, 'firstNumber', 'lastNumber') ?? bodyFault(message);
  return fault ? { faults: [fault] } : { message };
}

export const rangeOf = (label: { firstNumber: string; lastNumber: string }): NumberRange => ({
  from: label.firstNumber,
  to: label.lastNumber,
});

export const newRangeOf = ({ firstNewNumber, lastNewNumber }: Message<'P5'>): NumberRange => ({
  from: firstNewNumber,
  to: lastNewNumber,
});

function rangeFault(
  from: string | undefined,
  to: string | undefined,
  first: string,
  last: string,
): FieldFault | undefined {
  if (from === undefined && to === undefined) return undefined;
  if (from === undefined) return { field: first, cause: `is required with ${last}` };
  if (to === undefined) return { field: last, cause: `is required with ${first}` };
  if (isReversed({ from, to })) return { field: last, cause: `must be as long as ${first}, and not below it` };
  if (countOf([{ from, to }]) > MAX_NUMBERS)
    return { field: last, cause: `must end a range of at most ${MAX_NUMBERS} numbers` };
  return undefined;
}

function bodyFault(message: Message): FieldFault | undefined {
  switch (message.type) {
    case 'A2':
    case 'B2':
    case 'C2':
      // Section 11.21.
      if (message.result === 'OK' && message.rejectCauses)
        return { field: 'rejectCauses', cause: 'must be empty when the result is OK' };
      if (message.result === 'Not OK' && !message.rejectCauses)
        return { field: 'rejectCauses', cause: 'is required when the result is Not OK' };
      return undefined;
    case 'P3':
      // Section 10.25.
      return (message.firstNumber ?? message.portingId)
        ? undefined
        : { field: 'portingId', cause: 'is required when the label has no number' };
    case 'P5':
      // Section 10.27: an old number becomes the new one in the same position.
      return (
        rangeFault(message.firstNewNumber, message.lastNewNumber, 'firstNewNumber', 'lastNewNumber') ??
        (countOf([newRangeOf(message)]) === countOf([rangeOf(message)])
          ? undefined
          : { field: 'lastNewNumber', cause: 'must end a range of as many numbers as the old one' })
      );
    case 'Q1':
      return message.vacancyEndTime < message.disconnectTime
        ? { field: 'vacancyEndTime', cause: 'must not be before disconnectTime' }
        : undefined;
    default:
      return undefined;
  }
}
