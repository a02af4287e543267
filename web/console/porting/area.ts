import type { Area, Page, Role } from '../kit.ts';
import { CasePage } from './case/case-page.tsx';
import { inCountry } from './country.tsx';
import { FilesPage } from './files-page.tsx';
import { AnswerPage, ChoicePage, RequestPage } from './forms/form-pages.tsx';
import { ReplyPage } from './forms/reply-page.tsx';
import { CasesPage, FolioPage } from './lists/cases-page.tsx';
import { InboxPage } from './lists/inbox-page.tsx';
import { NumberPage } from './lists/number-page.tsx';
import { MessagesPage } from './messages/messages-page.tsx';
import './porting.css';
import { QueuePage, ReviewPage } from './review/review-pages.tsx';
import { texts } from './texts.ts';

const EVERYONE: readonly Role[] = ['carrier', 'administrator', 'reviewer', 'regulator'];

// Each role starts on its first entry: a carrier on what awaits it, a reviewer on the queue, and the others on the cases.
const pages: readonly Page[] = [
  { path: '/inbox', component: InboxPage, roles: ['carrier'], menu: texts.inbox },
  { path: '/reviews', component: QueuePage, roles: ['reviewer'], menu: texts.reviews },
  { path: '/ports', component: CasesPage, roles: EVERYONE, menu: texts.cases },
  { path: '/reviews', component: QueuePage, roles: ['administrator', 'regulator'], menu: texts.reviews },
  { path: '/new', component: ChoicePage, roles: ['carrier'], menu: texts.newRequest },
  { path: '/messages', component: MessagesPage, roles: ['carrier', 'administrator'], menu: texts.messages },
  { path: '/files', component: FilesPage, roles: ['carrier', 'administrator', 'regulator'], menu: texts.files },
  { path: '/new/:type', component: RequestPage, roles: ['carrier'] },
  { path: '/messages/reply/:type', component: ReplyPage, roles: ['carrier'] },
  { path: '/ports/:portId', component: CasePage, roles: EVERYONE },
  { path: '/ports/:portId/send/:type', component: AnswerPage, roles: ['carrier'] },
  { path: '/reviews/:portId', component: ReviewPage, roles: ['reviewer', 'administrator'] },
  { path: '/numbers/:number', component: NumberPage, roles: EVERYONE },
  { path: '/folios/:folio', component: FolioPage, roles: EVERYONE },
];

// A country that has no reviewer, or no files, has no such routes and so no such pages.
const NEEDS: Readonly<Record<string, string>> = {
  reviews: 'GET /{country}/reviews',
  files: 'GET /{country}/files',
  messages: 'GET /{country}/mailbox',
};

export const portingArea: Area = {
  of: 'each country',
  title: texts.porting,
  pages: pages.map((page) => ({
    ...page,
    component: inCountry(page.component),
    needs: NEEDS[page.path.split('/')[1]!],
  })),
};
