import { platformService } from '../../functions/platform/service.ts';
import ptService from '../../functions/pt/service.ts';
import { embeddedHome } from '../support/embedded-home.ts';

export const services = [platformService, ptService];

/** The embedded home with Portugal alone, so that a month of its clock runs no other service's daily jobs. */
export const portugalAlone = {
  ...embeddedHome,
  startHub: (options) => embeddedHome.startHub({ ...options, services }),
};
