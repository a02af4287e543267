import type { Command } from 'commander';
import { addChat } from './chat/commands.ts';
import { addExchanges } from './exchanges.ts';
import { addNaccs } from './naccs.ts';
import { addQueue } from './queue.ts';
import { addStores } from './stores/commands.ts';

export function addMail(mail: Command): void {
  for (const add of [addStores, addQueue, addChat, addExchanges, addNaccs]) add(mail);
}
