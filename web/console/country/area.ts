import type { Area } from '../kit.ts';
import './country.css';
import { HolidaysPage, texts as holidays } from './holidays-page.tsx';
import { OutagesPage, texts as outages } from './outages-page.tsx';
import { ParticipantPage } from './participants/participant-page.tsx';
import { ParticipantsPage } from './participants/participants-page.tsx';
import { texts as participants } from './participants/texts.ts';
import { PinDeliveryPage } from './pin-delivery-page.tsx';
import { texts as pins } from './pin-delivery-texts.ts';
import { PlanPage } from './plan-page.tsx';
import { texts as plan } from './plan-texts.ts';
import { RangeTransfersPage, texts as transfers } from './range-transfers-page.tsx';
import { ReasonCodesPage, texts as reasons } from './reason-codes-page.tsx';
import { SettingsPage, texts as settings } from './settings-page.tsx';

const ADMINISTRATOR = ['administrator'] as const;
const EVERYONE = ['administrator', 'reviewer', 'regulator', 'carrier'] as const;

/** What a country's hub runs by. The administrator changes it, and the others read what binds them. */
export const countryArea: Area = {
  of: 'each country',
  title: ['Reglas y catálogos', 'Reference data'],
  pages: [
    {
      path: '/participants',
      component: ParticipantsPage,
      roles: ADMINISTRATOR,
      menu: participants.title,
      needs: 'GET /{country}/participants',
    },
    {
      path: '/participants/:code',
      component: ParticipantPage,
      roles: ADMINISTRATOR,
      needs: 'GET /{country}/participants',
    },
    {
      path: '/plan',
      component: PlanPage,
      roles: ADMINISTRATOR,
      menu: plan.title,
      needs: 'POST /{country}/plan/imports',
    },
    {
      path: '/range-transfers',
      component: RangeTransfersPage,
      roles: ['administrator', 'regulator', 'carrier'],
      menu: transfers.title,
      needs: 'GET /{country}/range-transfers',
    },
    {
      path: '/holidays',
      component: HolidaysPage,
      roles: EVERYONE,
      menu: holidays.title,
      needs: 'GET /{country}/holidays',
    },
    {
      path: '/settings',
      component: SettingsPage,
      roles: ['administrator', 'regulator', 'carrier'],
      menu: settings.title,
      needs: 'GET /{country}/settings',
    },
    { path: '/outages', component: OutagesPage, roles: EVERYONE, menu: outages.title, needs: 'GET /{country}/outages' },
    {
      path: '/reason-codes',
      component: ReasonCodesPage,
      roles: EVERYONE,
      menu: reasons.title,
      needs: 'GET /{country}/reason-codes',
    },
    {
      path: '/pin-delivery',
      component: PinDeliveryPage,
      roles: ADMINISTRATOR,
      menu: pins.title,
      needs: 'GET /{country}/pin-delivery',
    },
  ],
};
