import { swedishHome } from './home.ts';
import { changeScenarios } from './suites/changes.ts';
import { portScenarios } from './suites/port.ts';

portScenarios(swedishHome);
changeScenarios(swedishHome);
