import type { Area } from '../kit.ts';
import { ChatPage } from './chat/chat-page.tsx';
import { ContactsPage } from './chat/contacts-page.tsx';
import { MailboxesPage, texts as mailboxes } from './mailboxes-page.tsx';
import { QueuePage, texts as queue } from './queue-page.tsx';
import { SettingsPage, texts as settings } from './settings-page.tsx';

const roles = ['administrator'] as const;

export const mailArea: Area = {
  of: { service: 'mail' },
  title: ['Correo', 'Mail'],
  pages: [
    { path: '/chat', component: ChatPage, roles: ['carrier'], menu: ['Chat', 'Chat'] },
    { path: '/contacts', component: ContactsPage, roles: ['carrier'], menu: ['Contactos', 'Contacts'] },
    { path: '/mailboxes', component: MailboxesPage, roles, menu: mailboxes.title },
    { path: '/queue', component: QueuePage, roles, menu: queue.title },
    { path: '/settings', component: SettingsPage, roles, menu: settings.title },
  ],
};
