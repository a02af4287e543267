import { swedishHome } from './home.ts';
import { databaseScenarios } from './suites/database.ts';
import { guardScenarios } from './suites/guards.ts';

databaseScenarios(swedishHome);
guardScenarios(swedishHome);
