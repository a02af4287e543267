import { processScenarios } from '../mx/suites/processes.ts';
import { awsHome } from './aws-home.ts';

processScenarios(awsHome, 'ports');
