import { mexicoAlone } from './home.ts';
import { takeOverInBrief, takeOverScenarios } from './suites/take-over.ts';

takeOverInBrief(mexicoAlone);
takeOverScenarios(mexicoAlone);
