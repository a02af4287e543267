import type { Command } from 'commander';
import { hubOption } from '../../api.ts';
import { addMessages } from './messages.ts';
import { addContacts, addGroups } from './people.ts';

export function addChat(mail: Command): void {
  const chat = mail
    .command('chat')
    .description("Chat by mail (COI), as one of the hub's mailboxes or with any IMAP and SMTP account.")
    .configureHelp({ showGlobalOptions: true })
    .addOption(hubOption().conflicts('imap'))
    .option('--password-file <FILE>', "the mailbox's password (default: PORTICO_MAIL_PASSWORD)")
    .option('--imap <URL>', "use this account and not the hub's API: imaps://HOST, or imap://HOST for STARTTLS")
    .option('--smtp <URL>', 'where that account sends: smtps://HOST, or smtp://HOST for STARTTLS')
    .option('--address <ADDRESS>', "that account's address")
    .option('--login <NAME>', 'its login (default: the address)')
    .option('--ca <FILE>', "the authority to trust for it, in PEM, in place of the system's")
    .option('--json', 'print JSON, for a script');
  for (const add of [addMessages, addGroups, addContacts]) add(chat);
}
