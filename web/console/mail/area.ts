import type { Area } from '../kit.ts';
import { ChatPage } from './chat/chat-page.tsx';
import { ContactsPage } from './chat/contacts-page.tsx';
import { ExchangePage } from './edi/exchange-page.tsx';
import { ExchangesPage } from './edi/exchanges-page.tsx';
import { GatewaysPage, texts as gateways } from './edi/gateways-page.tsx';
import { texts as edi } from './edi/texts.ts';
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
    { path: '/exchanges', component: ExchangesPage, roles, menu: edi.title },
    { path: '/exchanges/:kind/:id', component: ExchangePage, roles },
    { path: '/naccs-gateways', component: GatewaysPage, roles, menu: gateways.title },
    { path: '/settings', component: SettingsPage, roles, menu: settings.title },
  ],
};
