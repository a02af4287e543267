import { fetching } from '../de/suites/fetching.ts';
import { publishing } from '../de/suites/publishing.ts';
import { scenarios } from '../de/suites/scenarios.ts';
import { awsHome } from './aws-home.ts';

for (const suite of [scenarios, publishing, fetching]) suite(awsHome);
