import { filesInBrief, fileScenarios } from '../mx/suites/files.ts';
import { mexicanHome } from './homes.ts';

for (const suite of [filesInBrief, fileScenarios]) suite(mexicanHome);
