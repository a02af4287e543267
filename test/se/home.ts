import { platformService } from '../../functions/platform/service.ts';
import seService from '../../functions/se/service.ts';
import { embeddedHome } from '../support/embedded-home.ts';

export const services = [platformService, seService];

/** The embedded home with only what Sweden needs. */
export const swedishHome = {
  ...embeddedHome,
  startHub: (options: { clock?: string } = {}) => embeddedHome.startHub({ ...options, services }),
};
