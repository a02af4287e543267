import { registerSuite } from '../engine/register-suite.ts';
import { awsHome } from './aws-home.ts';

registerSuite(awsHome);
