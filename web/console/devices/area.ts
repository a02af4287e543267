import type { Area } from '../kit.ts';
import { DownloadsPage } from './downloads-page.tsx';
import { ImeiPage } from './imei-page.tsx';
import { OrganisationsPage } from './organisations-page.tsx';
import { TacsPage } from './tacs-page.tsx';
import { UploadPage } from './upload-page.tsx';
import { UploadsPage } from './uploads-page.tsx';

const MEMBERS = ['administrator', 'carrier'] as const;

export const devicesArea: Area = {
  of: { service: 'devices' },
  title: ['Registro de equipos', 'Device registry'],
  pages: [
    {
      path: '/imeis',
      component: ImeiPage,
      roles: [...MEMBERS, 'regulator'],
      menu: ['Consultar IMEI', 'Look up an IMEI'],
    },
    { path: '/uploads', component: UploadsPage, roles: MEMBERS, menu: ['Cargas', 'Uploads'] },
    { path: '/uploads/:id', component: UploadPage, roles: MEMBERS },
    { path: '/downloads', component: DownloadsPage, roles: MEMBERS, menu: ['Descargas', 'Downloads'] },
    {
      path: '/organisations',
      component: OrganisationsPage,
      roles: ['administrator'],
      menu: ['Organizaciones', 'Organisations'],
    },
    { path: '/tacs', component: TacsPage, roles: ['administrator'], menu: ['Lista de TAC', 'TAC list'] },
  ],
};
