import type { Area } from '../../kit.ts';
import { FilesPage } from './files-page.tsx';
import { KeysPage } from './keys-page.tsx';
import { OrderPage } from './order-page.tsx';
import { OrdersPage } from './orders-page.tsx';
import { PlacePage } from './place-page.tsx';

// Orders hold subscribers' data, which is no regulator's business.
const roles = ['administrator', 'carrier'] as const;

export const itexArea: Area = {
  of: { service: 'de' },
  title: ['Alemania', 'Germany'],
  pages: [
    { path: '/itex/orders', component: OrdersPage, roles, menu: ['Pedidos ITEX', 'ITEX orders'] },
    { path: '/itex/orders/new', component: PlacePage, roles },
    { path: '/itex/orders/:id', component: OrderPage, roles },
    { path: '/itex/files', component: FilesPage, roles, menu: ['Archivos ITEX', 'ITEX files'] },
    { path: '/itex/keys', component: KeysPage, roles, menu: ['Llaves ITEX', 'ITEX keys'] },
  ],
};
