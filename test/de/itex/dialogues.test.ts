import { embeddedHome } from '../../support/embedded-home.ts';
import { dialogues, portAndReply } from './suites/dialogues.ts';
import { execution } from './suites/execution.ts';
import { oneNode, twoNodes } from './support.ts';

portAndReply(embeddedHome, twoNodes, 'two nodes');
portAndReply(embeddedHome, oneNode, 'two operators on one node');
dialogues(embeddedHome);
execution(embeddedHome);
