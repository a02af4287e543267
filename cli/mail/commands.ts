import type { Command } from 'commander';
import { addChat } from './chat/commands.ts';
import { addQueue } from './queue.ts';
import { addStores } from './stores/commands.ts';

/** Each action imports its own work, so that no other command loads the mail service. */
export function addMail(program: Command): void {
  const mail = program.command('mail').description('Work with mailboxes, mail stores and chat.');
  for (const add of [addStores, addQueue, addChat]) add(mail);
}
