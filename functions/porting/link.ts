import type { FrameEnd } from '../../shared/platform/frames.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Link } from '../../shared/platform/link.ts';
import { acknowledge, readMailbox, type Letter } from '../../shared/platform/outbox.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { unpack } from '../../shared/platform/store/packed.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { Desk } from '../../shared/porting/desk.ts';
import type { CountryDefinition } from './definition.ts';

/** A message of a party's mailbox, as it goes on the wire. */
export async function frameOf(
  { files }: Platform,
  { messages, profile }: CountryDefinition,
  party: string,
  letter: Letter,
): Promise<Buffer> {
  const body = await unpack(files, letter.body);
  return Buffer.from(messages.show(profile.addressed?.(body, party) ?? body).frame!, 'base64');
}

/** A country's desk and mailboxes, for a transport that carries only frames. */
export function linkOf(platform: Platform, definition: CountryDefinition, frameEnd: FrameEnd): Link {
  const { service, profile, messages } = definition;
  const desk = new Desk(platform, profile, messages.read);
  return {
    frameEnd,
    maxFrameBytes: messages.wire!.maxBytes,
    async take(sender, bytes) {
      try {
        return (await desk.take({ sender, form: 'wire', bytes })).sent.flatMap(({ to }) => to);
      } catch (error) {
        // The desk has journalled it among the sender's unreadable messages.
        if (error instanceof Problem) return [];
        throw error;
      }
    },
    async waiting(party, limit) {
      const rows = await take(readMailbox(platform.store, { service, party }, limit), limit);
      return Promise.all(
        rows.map(async ({ key, data }) => ({ id: key.sk, bytes: await frameOf(platform, definition, party, data) })),
      );
    },
    acknowledge: async (party, ids) => void (await acknowledge(platform, { service, party }, ids)),
  };
}
