import type { Area } from '../kit.ts';
import { ReportPage } from './report-page.tsx';
import './report.css';
import { texts } from './texts.ts';

export const reportArea: Area = {
  of: 'each country',
  title: ['Portabilidad', 'Porting'],
  pages: [
    {
      path: '/report',
      component: ReportPage,
      roles: ['administrator', 'regulator', 'carrier'],
      menu: texts.title,
      needs: 'GET /{country}/report',
    },
  ],
};
