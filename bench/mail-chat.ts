import { openDataDirectory } from '../server/data-directory.ts';
import { Chat } from '../shared/mail/chat/client/chat.ts';
import { say } from '../shared/mail/chat/client/messages.ts';
import { conversationView } from '../shared/mail/chat/client/views.ts';
import { enableCoi, FOLDERS } from '../shared/mail/chat/filing.ts';
import { openHubAccount } from '../shared/mail/chat/hub-account.ts';
import { newMessageId, newUnique } from '../shared/mail/chat/ids.ts';
import { contentBody } from '../shared/mail/chat/write/bodies.ts';
import { writeMail } from '../shared/mail/chat/write/mail.ts';
import { batchesOf, readContents } from '../shared/mail/contents.ts';
import { Mailstore } from '../shared/mail/folders/mailstore.ts';
import { mailboxKey } from '../shared/mail/mailboxes.ts';
import { createLog } from '../shared/platform/log.ts';
import type { Platform } from '../shared/platform/platform.ts';
import { put } from '../shared/platform/store/store.ts';
import { timed } from './processes.ts';
import { count, time, type Row } from './table.ts';

const ME = 'noc@alder.test';
const PARTNERS = Array.from({ length: 20 }, (_, at) => `noc@partner${at}.test`);

async function historyOf(size: number): Promise<{ bytes: Buffer }[]> {
  const [mails, latest] = [[] as { bytes: Buffer }[], new Map<string, string>()];
  for (let at = 0; at < size; at++) {
    const from = PARTNERS[at % PARTNERS.length]!;
    const references = latest.has(from) ? [latest.get(from)!] : [];
    const id = newMessageId(from, references, newUnique());
    const body = contentBody({
      text: `Trunk ${at} is back in service. We will watch it until the next shift.`,
      files: [],
    });
    mails.push({
      bytes: await writeMail({ from, to: [ME], subject: 'Chat', id, references, date: at * 60_000 }, body),
    });
    latest.set(from, id);
  }
  return mails;
}

/** What a route does for a long history, without its HTTP. */
export async function measureChat(data: string, scale: number): Promise<Row[]> {
  const size = Math.round(20_000 * scale);
  const platform = await openDataDirectory(data, createLog('error'));
  try {
    await platform.store.write(
      [ME, PARTNERS[0]!].map((address) => put(mailboxKey(address), { address, profile: 'standard', sendsAs: [] })),
    );
    const mailstore = await Mailstore.open(platform, ME);
    await enableCoi(mailstore);
    const folder = await mailstore.folders.require(FOLDERS.chats);
    await mailstore.add(folder, await historyOf(size));
    const bytes = await timed(async () => {
      for (const batch of batchesOf((await mailstore.index(folder)).entries)) await readContents(platform, batch);
    });

    const open = async (on: Platform): Promise<Chat> => Chat.open(await openHubAccount(on, ME, Infinity));
    const list = async (on: Platform): Promise<unknown> => {
      const chat = await open(on);
      return [...chat.state.conversations.values()].map((one) => conversationView(chat, one));
    };
    const row = async (work: string, run: () => Promise<unknown>): Promise<Row> => [
      work,
      time(await timed(run)),
      `reading their bytes alone ${time(bytes)}`,
      'reported',
    ];
    return [
      await row(`Listing conversations of ${count(size)} messages that were never read`, () => list(platform)),
      await row('The same in a new process', () => list({ ...platform, host: { ...platform.host } })),
      await row('The same again', () => list(platform)),
      await row('Sending a message', async () =>
        say(await open(platform), PARTNERS[0]!, { text: 'Thanks', files: [], receipt: true }),
      ),
    ];
  } finally {
    await platform.store.close();
  }
}
