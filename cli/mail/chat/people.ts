import { Option, type Command } from 'commander';
import { facts, harmless, paragraphs } from '../../daily/print.ts';
import { chatting, pictureOf, repeated, sent, shown } from './command.ts';
import { paged, type Paging } from './messages.ts';
import { contactsText } from './print.ts';
import type { AnswerOf } from './session.ts';

type Pictured<Name extends string> = { readonly [N in Name]?: string | false };

const described = (command: Command): Command =>
  command.option('--description <TEXT>', 'what it is for').option('--avatar <PATH>', 'its picture');

export function addGroups(chat: Command): void {
  const group = chat.command('group').description('Make, change, leave or recover a group.');
  chatting(
    described(group.command('create <NAME> <ADDRESS...>').description('Make a group of you and these.')).option(
      '--text <TEXT>',
      'its first message',
    ),
    async (session, flags: Pictured<'avatar'>, name: string, members: string[]) =>
      sent(session.run('createGroup', { body: { ...flags, name, members, avatar: await pictureOf(flags.avatar) } })),
  );
  chatting(
    described(group.command('change <GROUP>').description('Change a group.'))
      .option('--no-avatar', 'remove its picture')
      .option('--name <NAME>', 'its new name')
      .option('--add <ADDRESS>', 'a new member; may be repeated', repeated)
      .option('--remove <ADDRESS>', 'a member to remove; may be repeated', repeated),
    async (session, flags: Pictured<'avatar'>, group: string) =>
      sent(
        session.run('changeGroup', { params: { group }, body: { ...flags, avatar: await pictureOf(flags.avatar) } }),
      ),
  );
  chatting(group.command('leave <GROUP>').description('Leave a group.'), (session, _, group: string) =>
    sent(session.run('leaveGroup', { params: { group } })),
  );
  chatting(
    group.command('request <GROUP>').description("Ask a group's members for its description."),
    (session, _, group: string) => sent(session.run('requestGroup', { params: { group } })),
  );
}

const carded = (command: Command): Command =>
  command
    .option('--name <NAME>', 'the name to show')
    .option('--organisation <NAME>', 'the company')
    .option('--phone <NUMBER>', 'the telephone number')
    .option('--photo <PATH>', 'a picture')
    .option('--no-photo', 'remove the picture');

const personText = (
  { address, name, organisation, phone, status, photo }: Omit<AnswerOf<'profile'>, 'receipts'>,
  more: Parameters<typeof facts>[0],
): string => facts({ address, name, organisation, phone, status, photo: photo?.id, ...more });

const contactText = (contact: AnswerOf<'saveContact'>): string =>
  paragraphs(
    personText(contact, { labels: contact.groups.join(', '), notify: contact.notify, blocked: contact.blocked }),
    contact.blocked &&
      contact.hasDkim === false &&
      'Their last message had no DKIM signature, so someone else may have sent it in their name.',
  );

export function addContacts(chat: Command): void {
  chatting(paged(chat.command('contacts').description('List contacts and correspondents.')), (session, query: Paging) =>
    shown(session.run('contacts', { query }), contactsText),
  );
  chatting(
    carded(chat.command('contact <ADDRESS>').description('Store or change a contact, in your mailbox.'))
      .option('--label <TEXT>', 'such as partner or work; may be repeated', repeated)
      .addOption(
        new Option('--notify <WHEN>', 'for your other chat programs').choices(['message', 'mention', 'never']),
      ),
    async (session, { label: groups, ...flags }: Pictured<'photo'> & { label?: string[] }, address: string) =>
      shown(
        session.run('saveContact', {
          params: { address },
          body: { ...flags, groups, photo: await pictureOf(flags.photo) },
        }),
        contactText,
      ),
  );
  for (const [name, description] of Object.entries({
    block: "File an address's new mail in BLOCKED.",
    unblock: 'Take mail from an address again.',
  }))
    chatting(chat.command(`${name} <ADDRESS>`).description(description), (session, _, address: string) =>
      shown(session.run('saveContact', { params: { address }, body: { blocked: name === 'block' } }), contactText),
    );
  chatting(chat.command('forget <ADDRESS>').description('Remove a stored contact.'), (session, _, address: string) =>
    shown(session.run('forgetContact', { params: { address } }), 'Removed.'),
  );
  chatting(chat.command('ask <ADDRESS>').description('Ask someone for their profile.'), (session, _, address: string) =>
    sent(session.run('requestProfile', { params: { address } })),
  );
  chatting(chat.command('share <ADDRESS>').description('Send someone your profile.'), (session, _, address: string) =>
    sent(session.run('shareProfile', { params: { address } })),
  );
  chatting(
    carded(chat.command('profile').description('Show or change your profile.'))
      .option('--status <TEXT>', 'such as: on call until 18:00')
      .option('--receipts', 'consent to sending read receipts')
      .option('--no-receipts', 'send none')
      .option('--announce', 'send it to correspondents who have written in the last 30 days'),
    async (session, flags: Pictured<'photo'>) => {
      const body = { ...flags, photo: await pictureOf(flags.photo) };
      const json: AnswerOf<'profile'> & Partial<AnswerOf<'saveProfile'>> = await (Object.keys(flags).length > 0
        ? session.run('saveProfile', { body })
        : session.run('profile'));
      const own = personText(json, { receipts: json.receipts, told: json.told?.join(', ') || undefined });
      return { json, text: paragraphs(own, ...(json.undelivered ?? []).map(({ cause }) => harmless(cause))) };
    },
  );
}
