import type { Area } from '../kit.ts';
import { ImportPage } from './import-page.tsx';
import { ProvidersPage } from './providers-page.tsx';
import { RecordPage } from './record-page.tsx';
import { SectionsPage } from './sections-page.tsx';
import { ServersPage } from './servers-page.tsx';

const READERS = ['administrator', 'carrier', 'regulator'] as const;
const ADMINISTRATOR = ['administrator'] as const;

export const ukArea: Area = {
  of: { service: 'uk' },
  title: ['Reino Unido', 'United Kingdom'],
  pages: [
    { path: '/records', component: RecordPage, roles: READERS, menu: ['Registros', 'Records'] },
    { path: '/sections', component: SectionsPage, roles: READERS, menu: ['Secciones', 'Sections'] },
    { path: '/servers', component: ServersPage, roles: READERS, menu: ['Servidores suscritos', 'Subscribed servers'] },
    { path: '/import', component: ImportPage, roles: ADMINISTRATOR, menu: ['Importar registros', 'Import records'] },
    { path: '/providers', component: ProvidersPage, roles: ADMINISTRATOR, menu: ['Proveedores', 'Providers'] },
  ],
};
