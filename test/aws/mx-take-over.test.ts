import { takeOverInBrief, takeOverScenarios } from '../mx/suites/take-over.ts';
import { mexicanHome } from './homes.ts';

for (const suite of [takeOverInBrief, takeOverScenarios]) suite(mexicanHome);
