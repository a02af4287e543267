import { mexicoAlone } from './home.ts';
import { mexicanScenarios } from './suites/index.ts';

mexicanScenarios(mexicoAlone);
