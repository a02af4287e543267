import { alone } from '../support/alone.ts';
import { awsHome } from './aws-home.ts';

// Each service that a hub has keeps the stand-ins busy. The console's and the cost's tests have them all.
export const mexicanHome = alone(awsHome, 'mx');
export const mexicoAndDevices = alone(awsHome, 'mx', 'devices');
export const devicesHome = alone(awsHome, 'devices');
export const spdcHome = alone(awsHome, 'spdc');
export const swedishHome = alone(awsHome, 'se');
export const polishHome = alone(awsHome, 'pl');
export const portugueseHome = alone(awsHome, 'pt');
