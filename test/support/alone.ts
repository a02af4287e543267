import { manifest } from '../../functions/manifest.ts';
import type { Home } from './home.ts';

export const servicesOf = (...services: string[]) =>
  manifest.filter(({ name }) => ['platform', ...services].includes(name));

/** A home whose hubs have only these services, so that no other's sweeps run, nor its daily jobs as the clock moves. */
export const alone = <H extends Home>(home: H, ...services: string[]): H => ({
  ...home,
  startHub: (options = {}) => home.startHub({ services: servicesOf(...services), ...options }),
});
