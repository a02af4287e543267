import { mexicoAlone } from './home.ts';
import { fileScenarios, filesInBrief } from './suites/files.ts';

filesInBrief(mexicoAlone);
fileScenarios(mexicoAlone);
