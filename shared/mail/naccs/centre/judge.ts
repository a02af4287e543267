import type { Platform } from '../../../platform/platform.ts';
import { scan, take } from '../../../platform/store/scan.ts';
import { domainOf } from '../../addresses.ts';
import { readInterchange, readXmlRequest } from '../codec/documents.ts';
import { CodecError } from '../codec/errors.ts';
import { readFields } from '../codec/fields.ts';
import { authorOf, checkRequestForm, checkSize, missingHeader, readRequestMail, type Cargo } from '../codec/mail.ts';
import { checkRequestHeader, cutToLength, linesOf, readHeader, REQUEST, type RequestHeader } from '../codec/message.ts';
import { CODES } from '../codec/notices.ts';
import { findLayout } from '../layouts.ts';
import { findUser, isNaccsDomain, passwordDigest, USER_AREA, type Centre, type User } from './settings.ts';

export interface Judgement {
  readonly author?: string;
  /** Whose mailbox is answered. Without one, the mail is discarded. */
  readonly user?: User;
  readonly cargo?: Cargo;
  readonly header?: RequestHeader;
  /** What the notice says. With no `reason` either, the request goes to the core. */
  readonly code?: string;
  readonly reason?: string;
}

type Fault = Required<Pick<Judgement, 'code' | 'reason'>>;

async function loginFault(
  { store, secrets }: Platform,
  { userCode, identification, password }: RequestHeader,
): Promise<Fault | undefined> {
  if (!/^[A-Z\d]{5}$/.test(userCode))
    return { code: CODES.badUserCode, reason: 'userCode must be 5 capitals or digits.' };
  const user = /^[A-Z\d]{3}$/.test(identification) ? await findUser(store, userCode + identification) : undefined;
  if (!user) {
    const isKnown = (await take(scan(store, { pk: USER_AREA, prefix: userCode, limit: 1 }), 1)).length > 0;
    return { code: CODES.unknownUser, reason: `${isKnown ? 'identification' : 'userCode'} is not registered.` };
  }
  if (passwordDigest(await secrets.get('data-key'), user.id, password) !== user.passwordDigest)
    return { code: CODES.badPassword, reason: 'password is wrong.' };
  return undefined;
}

/** The checks run in this order, and the first that fails is told. @throws CodecError */
async function faultOf(platform: Platform, mail: Buffer, cargo: Cargo): Promise<Fault | undefined> {
  checkSize(cargo);
  if (cargo.form === 'edifact') return void readInterchange(cargo.text);
  checkRequestForm(mail);
  if (cargo.form === 'xml') return void readXmlRequest(cargo.text);
  const message = cutToLength(cargo.text);
  checkRequestHeader(message);
  const header = readHeader(REQUEST, message);
  const fault = await loginFault(platform, header);
  if (fault) return fault;
  const layout = await findLayout(platform.store, 'requests', header.procedure);
  if (!layout) return { code: CODES.unknownProcedure, reason: 'procedure has no layout at this centre.' };
  return void readFields(layout, linesOf(message), true);
}

/** What the centre makes of a mail to one of its two addresses. */
export async function judge(platform: Platform, centre: Centre, recipient: string, mail: Buffer): Promise<Judgement> {
  const [author, isEdifact] = [authorOf(mail), recipient.toUpperCase() === centre.edifactAddress];
  if (author === undefined) return { reason: 'From is missing, or does not name just one address.' };
  if (!isNaccsDomain(centre, domainOf(author)))
    return { author, reason: `The domain in From is not of the form XXX.XXX.${centre.address.split('.').at(-1)}.` };
  const missing = missingHeader(mail, isEdifact);
  if (missing) return { author, reason: `The header ${missing} is missing.` };
  const registered = await findUser(platform.store, author);
  if (isEdifact && !registered) return { author, reason: 'The address in From is not registered.' };
  let [cargo, fault]: [Cargo?, Fault?] = [];
  try {
    cargo = readRequestMail(mail, isEdifact);
    fault = await faultOf(platform, mail, cargo);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    fault = { code: CODES[error.fault], reason: error.message };
  }
  const header = cargo?.form === 'edi' ? readHeader(REQUEST, cargo.text) : undefined;
  const user =
    registered ??
    (header && !fault ? await findUser(platform.store, header.userCode + header.identification) : undefined);
  if (!user)
    return {
      author,
      cargo,
      header,
      reason: `The address in From has no mailbox to answer to. ${fault?.reason ?? ''}`.trim(),
    };
  if (!fault && centre.busy)
    fault = { code: CODES.busy, reason: 'The centre is busy. Send this again in three minutes or more.' };
  return { author, user, cargo, header, ...fault };
}
