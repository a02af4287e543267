import type { Command } from 'commander';
import { unwrap, type AnswerOf } from '../../client/client.ts';
import { onHub, type Output, type Session } from '../daily/command.ts';
import { table } from '../daily/print.ts';

async function list({ hub }: Session<object>): Promise<Output> {
  const messages: AnswerOf<'GET /mail/queue'>['messages'] = [];
  let after: string | undefined;
  do {
    const page = await unwrap(hub.GET('/mail/queue', { params: { query: { after, limit: 1000 } } }));
    messages.push(...page.messages);
    after = page.next;
  } while (after);
  const text = table(
    messages,
    {
      id: (one) => one.id,
      sender: (one) => one.sender || '<>',
      recipients: (one) => one.recipients.join(),
      tries: (one) => one.attempts,
      next: (one) => one.nextAt ?? 'held',
      'last answer': (one) => one.lastError,
    },
    'The queue is empty.',
  );
  return { json: { messages }, text };
}

const ACTIONS = {
  hold: ['Stop trying a mail.', 'Held'],
  release: ['Try a held or waiting mail now.', 'Released'],
  delete: ['Drop a mail, with no bounce.', 'Deleted'],
} as const;

export function addQueue(mail: Command): void {
  const queue = mail.command('queue').description('See and steer the mail that waits for the relay.');
  onHub(queue.command('list', { isDefault: true }).description('List it, oldest first.'), list);
  for (const action of ['hold', 'release', 'delete'] as const) {
    const [description, done] = ACTIONS[action];
    onHub(queue.command(action).description(description).argument('<ID>'), async ({ hub }, id: string) => {
      const request = { params: { path: { id } } };
      const answering =
        action === 'delete' ? hub.DELETE('/mail/queue/{id}', request) : hub.POST(`/mail/queue/{id}/${action}`, request);
      return { json: await unwrap(answering), text: `${done} ${id}.` };
    });
  }
}
