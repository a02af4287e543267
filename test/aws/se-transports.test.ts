import { swedishTransports } from '../link/sweden-suite.ts';
import { awsHome } from './aws-home.ts';

swedishTransports(awsHome);
