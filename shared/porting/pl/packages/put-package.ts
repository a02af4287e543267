import type { Platform } from '../../../platform/platform.ts';
import { PACKAGE_CODES } from '../codes.ts';
import { closure } from '../intake.ts';
import { KINDS, PLI_CBD, WARSAW, type Kind } from '../service.ts';
import { FROM_OPERATORS, type InboundType } from '../wire/messages.ts';
import { readPackage, SchemaError } from '../wire/packages.ts';
import { writeResponse } from '../wire/responses.ts';
import type { Call } from '../wire/soap.ts';
import { ACCEPT, reject, verified, type Caller, type Reply } from './caller.ts';
import { isStored, lastAccepted, store, type PackageId } from './inbox.ts';
import { packageEntry } from './journal.ts';

type Fault = keyof typeof PACKAGE_CODES;

const outOfSequence = (last: PackageId | undefined): string =>
  `Atrybut 'package' ma niespodziewaną wartość, ostatni: ${last ? `${last.date} #${last.number}` : 'brak'}.`;

/** `PutPackage`: Exx sections 2.3, 3 and 5. ACCEPT means stored, and the messages are judged afterwards. */
export async function putPackage(platform: Platform, caller: Caller, call: Call): Promise<Reply> {
  const { code: sender, reference, now } = caller;
  const { recipientId, packageKind, packageBody } = call;
  const kind = (KINDS as Record<number, Kind | undefined>)[Number(packageKind)];
  // Until a package has passed the schema, the answer names today and number 0.
  let about = { date: WARSAW.dayOf(now), number: 0 };
  const reply = (response: Reply['response'], more: object = {}): Reply => ({
    response,
    xml: writeResponse(about, response),
    detail: { stream: kind, ...about, ...more },
  });
  const refuse = (fault: Fault, description: string): Reply => reply(reject(PACKAGE_CODES[fault], description));

  if (reference.settings.isSiteClosed) return refuse('SITE_CLOSED', 'This site is shut. Send to the other.');
  if (!caller.operator) return refuse('UNKNOWN_USER', `The hub has no operator ${sender}.`);
  if (Number(recipientId) !== Number(PLI_CBD)) return refuse('UNKNOWN_USER', `recipientId must be ${PLI_CBD}.`);
  if (!caller.isCertified) return refuse('NO_CERTIFICATE', 'Your client certificate has been revoked.');
  if (!kind) return refuse('KIND', 'packageKind must be 1 for FNP, or 2 for MNP.');
  if (packageBody.trim() === '') return refuse('EMPTY', 'packageBody is empty.');

  let signed;
  try {
    signed = verified(caller, packageBody, readPackage);
  } catch (error) {
    if (error instanceof SchemaError) return refuse('SCHEMA', error.message);
    throw error;
  }
  const { type, date, number, messages } = signed.read;
  if (!(FROM_OPERATORS as readonly string[]).includes(type)) return refuse('SCHEMA', `Only the hub sends ${type}.`);
  const today = about.date;
  about = { date, number };
  if ('fault' in signed) return refuse('SIGNATURE', signed.fault);

  const id = { sender, kind, date, number };
  const counted = { type, messages: messages.length };
  const last = await lastAccepted(platform, sender, kind);
  // A resend gets its answer at any hour.
  if (last?.date === date && (await isStored(platform, id, signed.content)))
    return { ...reply(ACCEPT, counted), outcome: 'repeat' };
  const closed = closure(reference.settings, now);
  if (closed) return reply({ status: 'REJECT', ...closed });
  if (date > today) return refuse('FUTURE', `The package is dated after today, ${today}.`);
  if (date < (last?.date ?? '') || number !== (last?.date === date ? last.number + 1 : 1))
    return refuse('SEQUENCE', outOfSequence(last));

  const accepted = reply(ACCEPT, counted);
  const entry = await packageEntry(platform, sender, 'accepted', { direction: 'in', ...accepted.detail, ...ACCEPT });
  const whole = {
    ...id,
    type: type as InboundType,
    arrivedAt: now,
    messages,
    content: signed.content,
    signed: packageBody,
  };
  return (await store(platform, whole, entry))
    ? { ...accepted, outcome: 'journalled' }
    : refuse('SEQUENCE', outOfSequence(id));
}
