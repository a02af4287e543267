import type { Area } from '../kit.ts';

export const handsetsArea: Area = { of: { service: 'spdc' }, title: ['Terminales', 'Handsets'], pages: [] };
