import { swedishHome } from './home.ts';
import { changeScenarios } from './suites/changes.ts';
import { portScenarios, wholePort } from './suites/port.ts';

wholePort(swedishHome);
portScenarios(swedishHome);
changeScenarios(swedishHome);
