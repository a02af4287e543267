import { PlanPage } from '../country/plan-page.tsx';
import type { Area } from '../kit.ts';
import { AlarmsPage } from './alarms-page.tsx';
import { BlocksPage } from './blocks-page.tsx';
import { FilesPage } from './files-page.tsx';
import { FindingsPage } from './findings-page.tsx';
import { NumberPage } from './number-page.tsx';
import { OperatorsPage } from './operators-page.tsx';
import { PeersPage } from './peers-page.tsx';
import { PublishPage } from './publish-page.tsx';

const READERS = ['administrator', 'carrier', 'regulator'] as const;
const ADMINISTRATOR = ['administrator'] as const;

export const germanArea: Area = {
  of: { service: 'de' },
  title: ['Alemania', 'Germany'],
  pages: [
    { path: '/alarms', component: AlarmsPage, roles: READERS, menu: ['Alarmas', 'Alarms'] },
    { path: '/numbers', component: NumberPage, roles: READERS, menu: ['Enrutamiento', 'Routing'] },
    { path: '/publish', component: PublishPage, roles: READERS, menu: ['Por publicar', 'To publish'] },
    { path: '/findings', component: FindingsPage, roles: READERS, menu: ['Hallazgos', 'Findings'] },
    { path: '/blocks', component: BlocksPage, roles: READERS, menu: ['Bloques anunciados', 'Announced blocks'] },
    { path: '/files', component: FilesPage, roles: READERS, menu: ['Datos de portación', 'Porting data'] },
    { path: '/peers', component: PeersPage, roles: READERS, menu: ['Pares', 'Peers'] },
    {
      path: '/operators',
      component: OperatorsPage,
      roles: ADMINISTRATOR,
      menu: ['Operadores del nodo', "The node's operators"],
    },
    { path: '/plan', component: PlanPage, roles: ADMINISTRATOR, menu: ['Lista de bloques', 'List of blocks'] },
  ],
};
