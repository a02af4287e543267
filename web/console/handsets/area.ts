import type { Area } from '../kit.ts';
import { ImportPage } from './import-page.tsx';
import { SubscriberPage } from './subscriber-page.tsx';
import { SubscribersPage } from './subscribers-page.tsx';
import { TemplatesPage } from './templates-page.tsx';
import { TenantPage } from './tenant-page.tsx';
import { StrangersPage } from './trace.tsx';

const roles = ['administrator'] as const;

export const handsetsArea: Area = {
  of: { service: 'spdc' },
  title: ['Configuración de teléfonos', 'Handset configuration'],
  pages: [
    { path: '/subscribers', component: SubscribersPage, roles, menu: ['Suscriptores', 'Subscribers'] },
    { path: '/subscribers/:imsi', component: SubscriberPage, roles },
    { path: '/import', component: ImportPage, roles },
    { path: '/templates', component: TemplatesPage, roles, menu: ['Plantillas', 'Templates'] },
    { path: '/trace', component: StrangersPage, roles, menu: ['Solicitudes sin suscriptor', 'Unknown requests'] },
    { path: '/tenant', component: TenantPage, roles, menu: ['Inquilinos', 'Tenants'] },
  ],
};
