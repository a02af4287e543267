import type * as z from 'zod';
import type { RouteDescription } from '../../../platform/http/route.ts';
import type { Account } from '../account.ts';
import { sentSchema } from './answers.ts';
import { Chat, type Occasion } from './chat.ts';

type Description = Pick<RouteDescription, 'key' | 'summary' | 'params' | 'query' | 'body'> & {
  readonly answer: z.ZodType;
};
type Parsed<S> = S extends z.ZodType ? z.output<S> : undefined;

export interface Input<D extends Description = Description> {
  readonly params: Parsed<D['params']>;
  readonly query: Parsed<D['query']>;
  readonly body: Parsed<D['body']>;
}

/** One thing that a user can do. The hub serves it as a route, and the command line runs it on any account. */
export interface Operation<D extends Description = Description> {
  readonly description: D;
  /** @param input as its schemas give it */
  perform(account: Account, input: Input, occasion?: Occasion): Promise<z.input<D['answer']>>;
}

export const operation = <const D extends Description>(
  description: D,
  run: (chat: Chat, input: Input<D>) => z.input<D['answer']> | Promise<z.input<D['answer']>>,
): Operation<D> => ({
  description,
  async perform(account, input, occasion) {
    const chat = await Chat.open(account, occasion);
    const repeated = occasion?.idempotencyKey !== undefined && description.answer === sentSchema && chat.repeated;
    return repeated ? (repeated as z.input<D['answer']>) : run(chat, input);
  },
});
