import { manifest } from '../../functions/manifest.ts';
import type { Home } from './home.ts';

export const servicesOf = (service: string) => manifest.filter(({ name }) => name === 'platform' || name === service);

/** A home whose hubs have one service, so that no other's sweeps run, nor its daily jobs as the clock moves. */
export const alone = <H extends Home>(home: H, service: string): H => ({
  ...home,
  startHub: (options = {}) => home.startHub({ services: servicesOf(service), ...options }),
});
