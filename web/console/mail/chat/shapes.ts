import type { Answer } from '../../kit.ts';

export type Conversation = Answer<'get', '/mail/chat/conversations/{conversation}'>;
export type Message = Answer<'get', '/mail/chat/conversations/{conversation}/messages'>['messages'][number];
export type ChatFile = Message['files'][number];
export type Contact = Answer<'get', '/mail/chat/contacts'>['contacts'][number];

export const POLL_MS = 5000;

export const linkTo = (conversation: string): string => `/mail/chat?with=${encodeURIComponent(conversation)}`;

export const addressesIn = (typed: string): string[] =>
  typed
    .toLowerCase()
    .split(/[\s,;]+/)
    .filter(Boolean);
