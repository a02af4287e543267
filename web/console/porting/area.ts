import type { Area } from '../kit.ts';

export const portingArea: Area = { of: 'each country', title: ['Portabilidad', 'Porting'], pages: [] };
