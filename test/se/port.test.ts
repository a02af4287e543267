import { swedishHome } from './home.ts';
import { portScenarios } from './suites/port.ts';

portScenarios(swedishHome);
