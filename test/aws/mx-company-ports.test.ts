import { processScenarios } from '../mx/suites/processes.ts';
import { mexicanHome } from './homes.ts';

processScenarios(mexicanHome, 'ports');
