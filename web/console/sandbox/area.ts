import type { Area } from '../kit.ts';
import { texts as simulators } from './simulator-texts.ts';
import { SimulatorsPage } from './simulators-page.tsx';
import { SmsPage, texts as sms } from './sms-page.tsx';
import { texts } from './texts.ts';

const sandbox = { title: texts.sandbox, staysAdministrator: true };

/** A live hub has none of their routes, and so none of these pages. */
export const sandboxAreas: readonly Area[] = [
  {
    ...sandbox,
    of: 'the hub',
    pages: [
      { path: '/sms', component: SmsPage, roles: ['administrator'], menu: sms.title, needs: 'GET /sandbox/sms/recent' },
    ],
  },
  {
    ...sandbox,
    of: 'each country',
    pages: [
      {
        path: '/simulators',
        component: SimulatorsPage,
        roles: ['administrator'],
        menu: simulators.title,
        needs: 'GET /sandbox/{country}/simulators',
      },
    ],
  },
];
