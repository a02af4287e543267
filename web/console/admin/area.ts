import type { Area } from '../kit.ts';
import { DeadLettersPage, texts as deadLetters } from './dead-letters-page.tsx';
import { JournalPage, texts as journal } from './journal-page.tsx';
import { StaffPage } from './staff-page.tsx';
import { texts as staff } from './staff-texts.ts';

export const adminArea: Area = {
  of: 'the hub',
  title: ['Administración', 'Administration'],
  pages: [
    { path: '/staff', component: StaffPage, roles: ['administrator'], menu: staff.title },
    { path: '/journal', component: JournalPage, roles: ['administrator', 'regulator'], menu: journal.title },
    { path: '/dead-letters', component: DeadLettersPage, roles: ['administrator'], menu: deadLetters.title },
  ],
};
