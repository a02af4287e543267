import * as z from 'zod';
import type { Instant } from '../../../platform/time/instant.ts';
import { portingIdOf } from '../ids.ts';
import { REJECT_CODES, text } from './fields.ts';
import { MESSAGES, type MessageType } from './messages.ts';
import { timestampOf } from './timestamp.ts';

// A message as JSON has the frame's parameters by name. It may leave out what the hub can fill in.

const OPENING: readonly MessageType[] = ['B1', 'K3'];

interface Occasion {
  readonly sender: string;
  readonly now: Instant;
  /** Given for a message that can go to the hub. */
  readonly hubCode?: string;
}

/** Describes the JSON form. */
export function jsonSchemaOf(type: MessageType, canGoToHub: boolean): z.ZodObject {
  const shape: Record<string, z.ZodType> = { ...MESSAGES[type].body.shape };
  const filled = [
    'sender',
    'timestamp',
    'lastNumber',
    'version',
    'previousTimestamp',
    'rejectCauses',
    'totalOrderNumber',
    'sequenceOrderNumber',
  ];
  for (const name of [
    ...filled,
    ...(canGoToHub ? ['receiver'] : []),
    ...(OPENING.includes(type) ? ['portingId'] : []),
  ]) {
    if (shape[name]) shape[name] = shape[name].optional();
  }
  // A form has room for one cause.
  const oneCause = { rejectCode: z.enum(REJECT_CODES).optional(), rejectExplanation: text.optional() };
  return z.strictObject({ ...shape, ...(shape.rejectCauses && oneCause) });
}

/** The frame's parameters, not yet checked. */
export function parametersOf(type: MessageType, json: unknown, { sender, now, hubCode }: Occasion): unknown {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) return json;
  const given = json as Record<string, unknown>;
  const { shape } = MESSAGES[type].body;
  const { firstNumber, timestamp = timestampOf(now) } = given;
  const { rejectCode: code, rejectExplanation: explanation, ...rest } = given;
  const hasOneCause = 'rejectCauses' in shape && code !== undefined && given.rejectCauses === undefined;
  return {
    sender,
    receiver: hubCode,
    timestamp,
    lastNumber: firstNumber,
    version: '1',
    previousTimestamp: timestamp,
    ...('totalOrderNumber' in shape && { totalOrderNumber: '0', sequenceOrderNumber: '0' }),
    ...(OPENING.includes(type) &&
      typeof firstNumber === 'string' && { portingId: portingIdOf(sender, now, firstNumber) }),
    ...(hasOneCause ? { ...rest, rejectCauses: [{ code, explanation }] } : given),
  };
}
