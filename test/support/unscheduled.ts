import { manifest } from '../../functions/manifest.ts';

/** The hub's services without their sweeps, for a test that decides when due work runs. */
export const UNSCHEDULED = manifest.map((service) => ({
  ...service,
  functions: service.functions.filter(({ trigger }) => trigger !== 'schedule'),
}));
