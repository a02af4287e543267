import { gkv } from '../mail/gkv/suite.ts';
import { postOf } from '../mail/talk.ts';
import { alone } from '../support/alone.ts';
import { awsHome } from './aws-home.ts';

gkv(postOf(alone(awsHome, 'mail')));
