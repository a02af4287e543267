import { mexicoAlone } from './home.ts';
import { deliveryUnderLoad } from './suites/delivery.ts';
import { processScenarios } from './suites/processes.ts';

processScenarios(mexicoAlone);
deliveryUnderLoad(mexicoAlone);
