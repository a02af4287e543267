import type { Area } from '../kit.ts';

export const devicesArea: Area = { of: { service: 'devices' }, title: ['Equipos', 'Devices'], pages: [] };
