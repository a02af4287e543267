import { writeFile } from 'node:fs/promises';
import { text as textOf } from 'node:stream/consumers';
import { InvalidArgumentError, type Command } from 'commander';
import { CommandError, figure } from '../../api.ts';
import { wholeNumber } from '../../daily/command.ts';
import { chatting, pictureOf, repeated, sent, shown, uploadOf } from './command.ts';
import { conversationsText, conversationText, wholeMessageText } from './print.ts';

export type Paging = { readonly limit?: number; readonly after?: string };
type Pinning = { readonly pin?: boolean; readonly until?: string };

const WHERE = ['<CONVERSATION>', "an address, or a group's ID"] as const;

export const paged = (command: Command): Command =>
  command
    .option('--limit <N>', 'how many, up to 100 (default: 50)', wholeNumber)
    .option('--after <ID>', 'go on from an earlier page');

const pinning = (command: Command): Command =>
  command.option('--pin', 'pin it').option('--until <INSTANT>', 'pin it until then');
const pinOf = ({ pin, until }: Pinning): object | undefined => (pin || until ? { until } : undefined);
const wordsOf = async (text: string | undefined): Promise<string | undefined> =>
  text === '-' ? textOf(process.stdin) : text;

/** People count options from 1, and the API from 0. */
function optionIndex(text: string): number {
  if (wholeNumber(text) < 1) throw new InvalidArgumentError('The first option is 1.');
  return Number(text) - 1;
}

function addReading(chat: Command): void {
  chatting(paged(chat.command('list').description('List the conversations.')), (session, query: Paging) =>
    shown(session.run('conversations', { query }), conversationsText),
  );
  chatting(
    paged(
      chat
        .command('show')
        .description("Show a conversation's latest messages, and mark them as read.")
        .argument(...WHERE),
    ).option('--peek', 'leave them unread'),
    async (session, { peek, ...query }: Paging & { peek?: boolean }, conversation: string) => {
      const params = { conversation };
      const [summary, page] = [
        await session.run('conversation', { params }),
        await session.run('messages', { params, query }),
      ];
      if (!peek) await session.run('read', { params, body: { messages: page.messages.map(({ id }) => id) } });
      return { json: { ...summary, ...page }, text: conversationText(summary, page) };
    },
  );
  chatting(
    chat.command('message <ID>').description('Show the whole of a message, and its earlier versions.'),
    (session, _, message: string) => shown(session.run('message', { params: { message } }), wholeMessageText),
  );
  chatting(
    chat.command('save <FILE-ID> <PATH>').description("Save a message's file. It replaces none."),
    async (session, _, id: string, path: string) => {
      const content = await session.file(id);
      await writeFile(path, content, { flag: 'wx' });
      return { json: { path, size: content.length }, text: `Saved ${figure(content.length)} bytes.` };
    },
  );
}

function addWriting(chat: Command): void {
  chatting(
    pinning(
      chat
        .command('send')
        .description('Send a message.')
        .argument(...WHERE)
        .argument('[TEXT]', '- reads standard input'),
    )
      .option('--file <PATH>', 'a picture or another file; may be repeated', repeated)
      .option('--reply-to <ID>', 'the message that it answers')
      .option('--no-receipt', 'ask for no read receipt'),
    async (
      session,
      flags: Pinning & { file?: string[]; replyTo?: string; receipt: boolean },
      conversation: string,
      text?: string,
    ) => {
      const { file = [], replyTo, receipt } = flags;
      const body = {
        text: await wordsOf(text),
        files: await Promise.all(file.map(uploadOf)),
        pin: pinOf(flags),
        replyTo,
        receipt,
      };
      return sent(session.run('say', { params: { conversation }, body }));
    },
  );
  chatting(
    chat
      .command('edit <ID> <TEXT>')
      .description("Change your message's text, or your poll's title. A poll loses its votes.")
      .option('--option <TEXT>', "each of a poll's new options", repeated),
    async (session, { option }: { option?: string[] }, message: string, given: string) => {
      const [params, text] = [{ message }, await wordsOf(given)];
      const { poll } = await session.run('message', { params });
      if (option && !poll) throw new CommandError('--option is for a poll, and this message is none.');
      const options = option ?? poll?.options.map(({ description }) => description);
      return sent(
        session.run('edit', {
          params,
          body: poll ? { poll: { title: text, options, showsInterim: poll.showsInterim } } : { text },
        }),
      );
    },
  );
  chatting(chat.command('delete <ID>').description('Show your message as deleted.'), (session, _, message: string) =>
    sent(session.run('delete', { params: { message } })),
  );
  chatting(
    chat
      .command('pin <ID>')
      .description('Pin your message for everyone.')
      .option('--until <INSTANT>', 'only until then'),
    (session, pin: Pinning, message: string) => sent(session.run('edit', { params: { message }, body: { pin } })),
  );
  chatting(
    chat
      .command('unpin')
      .description('Unpin the pinned message, for you alone.')
      .argument(...WHERE),
    (session, _, conversation: string) =>
      shown(session.run('unpin', { params: { conversation } }), 'Nothing is pinned now.'),
  );
}

function addPolls(chat: Command): void {
  chatting(
    pinning(
      chat
        .command('poll')
        .description('Ask a question.')
        .argument(...WHERE)
        .argument('<TITLE>')
        .argument('<OPTION...>'),
    )
      .option('--hide-votes', 'show voters no votes until it is closed')
      .option('--picture <PATH>', 'a picture to go with it'),
    async (
      session,
      flags: Pinning & { hideVotes?: boolean; picture?: string },
      conversation: string,
      title: string,
      options: string[],
    ) => {
      const poll = { title, options, showsInterim: !flags.hideVotes, picture: await pictureOf(flags.picture) };
      return sent(session.run('say', { params: { conversation }, body: { poll, pin: pinOf(flags) } }));
    },
  );
  chatting(
    chat
      .command('vote <ID>')
      .description('Vote in a poll. With no option, withdraw your vote.')
      .argument('[OPTION...]', 'the first is 1', (text, earlier: number[]) => [...earlier, optionIndex(text)], []),
    (session, _, message: string, options: number[]) =>
      sent(session.run('vote', { params: { message }, body: { options } })),
  );
  chatting(
    chat
      .command('close <ID>')
      .description('Close your poll.')
      .argument('<OPTION>', 'the one that you choose; the first is 1', optionIndex)
      .option('--stays-pinned', 'leave it pinned'),
    (session, flags: object, message: string, winner: number) =>
      sent(session.run('close', { params: { message }, body: { ...flags, winner } })),
  );
}

export function addMessages(chat: Command): void {
  for (const add of [addReading, addWriting, addPolls]) add(chat);
}
