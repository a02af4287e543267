import type { Outcome } from '../../../shared/mail/imap/profiles.ts';
import type { Request } from '../../../shared/mail/imap/tokens.ts';
import { messageLimitOf } from '../../../shared/mail/mailboxes.ts';
import { MAX_MESSAGE_BYTES } from '../../../shared/mail/service.ts';
import { Hangup } from '../wire.ts';
import type { Session } from './session.ts';

const MAX_LITERALS = 1000;
// A literal that comes unasked is read to its end even when it is refused, but only up to this size.
const MAX_SKIPPED_BYTES = 2 * MAX_MESSAGE_BYTES;

export interface Received extends Request {
  /** Set if a literal was not taken. */
  readonly refusal?: Outcome;
}

/** Reads a command's lines and literals. @param frees gets the ways to free the memory that they hold */
export async function readRequest({ client, profile }: Session, frees: (() => void)[]): Promise<Received> {
  const { wire, login, visit } = client;
  const { limits } = visit.office;
  const most = login ? limits.commandBytes : limits.commandBytesBeforeLogin;
  const [lines, literals] = [[] as string[], [] as Buffer[]];
  let [line, room] = [await client.command(most), most];
  let messageRoom =
    login && /^\S+ APPEND /i.test(line)
      ? Math.min(messageLimitOf(login.mailbox), messageLimitOf({ profile: profile.name }))
      : 0;
  let refusal: Outcome | undefined;

  function judge(size: number): Outcome | undefined {
    if (size <= room && lines.length <= MAX_LITERALS) return void (room -= size);
    if (messageRoom === 0)
      return { status: 'BAD', reason: `A command may have ${most} bytes and ${MAX_LITERALS} literals.` };
    if (size > messageRoom) return { status: 'NO', code: 'TOOBIG', reason: `A message may have ${messageRoom} bytes.` };
    messageRoom = 0;
    const free = visit.office.hold('in', login!.mailbox.address, size);
    if (!free) return { status: 'NO', code: 'UNAVAILABLE', reason: 'The server is busy. Send this again.' };
    return void frees.push(free);
  }

  for (; ; line = await wire.line(Math.max(2, room))) {
    room -= line.length;
    const [marker = '', digits, isUnasked] = /\{(\d{1,20})(\+?)\}$/.exec(line.slice(-24)) ?? [];
    lines.push(line.slice(0, line.length - marker.length));
    if (digits === undefined) return { lines, literals, refusal };
    const size = Number(digits);
    refusal ??= judge(size);
    if (refusal && !isUnasked) return { lines, literals, refusal };
    if (refusal && (!login || size > MAX_SKIPPED_BYTES)) throw new Hangup(refusal.reason);
    if (!isUnasked) wire.write(`+ ${profile.words('Go on.')}\r\n`);
    literals.push(await wire.bytes(size, !refusal));
  }
}
