import { swedishHome } from './home.ts';
import { databaseScenarios, transfersAndCopies } from './suites/database.ts';
import { guardScenarios } from './suites/guards.ts';

databaseScenarios(swedishHome);
transfersAndCopies(swedishHome);
guardScenarios(swedishHome);
