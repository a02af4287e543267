import type { Access } from '../../platform/access.ts';
import { attachmentOf, keepAttachments } from '../../platform/attachments.ts';
import type { Author } from '../../platform/credentials.ts';
import { badField, badFields, describeFaults, Problem, shorten, validate } from '../../platform/http/problem.ts';
import type { Platform } from '../../platform/platform.ts';
import { keyedDigest } from '../../platform/secrets.ts';
import { DAY } from '../../platform/time/instant.ts';
import { conform } from '../../platform/xml/schema-xml.ts';
import { recordUnreadable } from '../desk.ts';
import type { Engine } from '../engine.ts';
import type { Decision, Inbound, Refusal, Rule, Verdict } from '../profile.ts';
import { flows, mexicanEngine } from './profile.ts';
import { because } from './reference/reasons.ts';
import { loadReference, type Reference } from './reference/reference.ts';
import { ownershipFault } from './rules/port-id.ts';
import { MX } from './service.ts';
import { named, type Enclosure } from './wire/attached.ts';
import type { Draft } from './wire/document.ts';
import { portId } from './wire/fields.ts';
import { MESSAGES, type Documented, type MessageType, type Received } from './wire/messages.ts';

/** How the hub takes one type of message, whichever way it came. */
export interface MessageHandler<M = never> {
  readonly type: MessageType;
  readonly rule: Rule<Reference, M>;
  /** What the rule touches beyond what every engine does. */
  readonly access?: Access;
  /** The field that must hold the sender's own code. Another code is refused at any hour, and leaves the PortID unused. */
  readonly senderField?: 'RIDA' | 'IDA' | 'CR';
  /** Whether a resend of a refused message gets the same refusal, or is judged afresh. */
  readonly refusalStands?: boolean;
  /** Whether a case can come round to take the very same message again. */
  readonly recurs?: boolean;
  /** Whether it starts something that a suspended participant may not. */
  readonly initiative?: boolean;
}

export const messageHandler = <T extends MessageType>(
  handler: MessageHandler<Received<T>> & { type: T },
): MessageHandler => handler;

export interface Arrival {
  readonly sender: string;
  readonly staff?: string;
  readonly draft: Draft;
  readonly enclosures?: readonly Enclosure[];
  /** The text as it came, and the same with its PIN masked. */
  readonly original: string;
  readonly masked: string;
  /** Whether a malformed field is answered with a 9999, as section 3.1.1 says, or refused on the spot. */
  readonly malformed: 'notify' | 'throw';
}

export interface Outcome extends Verdict {
  readonly portId: string;
  readonly repeat: boolean;
  /** The fields that the message type does not have. */
  readonly ignored: readonly string[];
}

interface Prepared {
  readonly inbound: Inbound<never>;
  readonly attached: ReturnType<typeof named>;
  readonly ignored: readonly string[];
  /** A fault that has nothing to do with the case. */
  readonly refusal?: Refusal;
}

/** Takes a party's message from its draft to a durable verdict. */
export class Intake {
  readonly #platform: Platform;
  readonly #engine: Engine<Reference>;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#engine = mexicanEngine(platform);
  }

  /** @throws Problem for a message that cannot be given to any case */
  async take(handler: MessageHandler, arrival: Arrival): Promise<Outcome> {
    const { inbound, attached, ignored, refusal } = await this.#prepare(handler, arrival);
    if (attached.length > 0) {
      const until =
        (await this.#platform.clock.now()) + (await loadReference(this.#platform)).settings.attachmentDays * DAY;
      await keepAttachments(this.#platform, { service: MX, caseId: inbound.caseId, until }, attached);
    }
    const verdict = await (refusal
      ? this.#engine.refuse(inbound, refusal)
      : this.#engine.receive(inbound, ruleOf(handler, inbound)));
    return { portId: inbound.caseId, ignored, ...verdict };
  }

  /** What the handler would decide now. Nothing is stored or sent. */
  async rehearse(
    handler: MessageHandler,
    arrival: Arrival,
  ): Promise<Pick<Outcome, 'portId' | 'ignored'> & { decision: Decision }> {
    const { inbound, ignored, refusal } = await this.#prepare(handler, arrival);
    return {
      portId: inbound.caseId,
      ignored,
      decision: refusal ? { refusal } : await this.#engine.rehearse(inbound, ruleOf(handler, inbound)),
    };
  }

  async recordUnreadable(author: Author, original: string, error: unknown): Promise<void> {
    if (error instanceof Problem) await recordUnreadable(this.#platform, MX, author, original, error);
  }

  async #prepare(
    handler: MessageHandler,
    { sender, staff, draft, enclosures = [], original, masked, malformed }: Arrival,
  ): Promise<Prepared> {
    const { type, recurs } = handler;
    if (draft.sender !== undefined && draft.sender !== sender)
      throw badField('Sender', `must be ${sender}, whose secret this is`, 403);
    const ignored = new Set<string>();
    const fields = (conform(MESSAGES[type].body, draft.body, ignored) ?? {}) as Record<string, unknown>;
    const checked = validate(MESSAGES[type].body, fields, 'The message');
    const caseId = portId.safeParse(fields.PortID).data ?? '';
    if ('faults' in checked && (caseId === '' || malformed === 'throw')) throw badFields(checked.faults);

    const attached =
      'faults' in checked ? [] : named(enclosures, (checked.value as Documented).AttachedFiles?.FileName ?? []);
    const attachments = attached.length > 0 ? attached.map((file) => attachmentOf(MX, caseId, file)) : undefined;
    const dataKey = await this.#platform.secrets.get('data-key');
    // A resend may carry a new time, and may come by the other door.
    const { Timestamp, ...essence } = fields;
    const inbound: Inbound<never> = {
      caseId,
      type,
      sender,
      staff,
      message: { ...fields, attachments } as never,
      fingerprint: keyedDigest(dataKey, 'resend', JSON.stringify([type, sender, essence, attachments])),
      stamp: recurs && 'value' in checked ? (Timestamp as string | undefined) : undefined,
      recurs,
      received: { body: masked, digest: keyedDigest(dataKey, 'journal', original), attachments },
      refusalStands: handler.refusalStands && 'value' in checked,
    };
    const refusal =
      'faults' in checked ? because('INVALID_FORMAT', describeFaults(checked.faults)) : arrivalFault(handler, inbound);
    return { inbound, attached, refusal, ignored: [...ignored].slice(0, 20).map(shorten) };
  }
}

function arrivalFault(
  { type, senderField }: MessageHandler,
  { caseId, sender, message }: Inbound,
): Refusal | undefined {
  const fields = message as Record<string, unknown>;
  const foreignId = flows.some((flow) => type in flow.opens) && ownershipFault(caseId, sender);
  if (foreignId) return foreignId;
  if (senderField && fields[senderField] !== sender) return because('SENDER_NOT_NAMED', senderField);
  return fields.attachments && !('AttachedFiles' in MESSAGES[type].body.shape)
    ? because('ATTACHMENTS_NOT_ALLOWED')
    : undefined;
}

/** A suspended participant starts nothing. It still answers, so that its subscribers can leave it. */
const ruleOf =
  ({ rule, initiative }: MessageHandler, { sender }: Inbound): Rule<Reference, never> =>
  async (current, message, context) =>
    initiative && context.reference.suspended.includes(sender)
      ? { refusal: because('SUSPENDED', sender) }
      : rule(current, message, context);
