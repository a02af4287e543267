import { rangeRegisterSuite } from '../engine/range-register-suite.ts';
import { registerSuite } from '../engine/register-suite.ts';
import { awsHome } from './aws-home.ts';

registerSuite(awsHome);
rangeRegisterSuite(awsHome);
