import { polandAlone } from '../pl/home.ts';
import { snapshotFaults, snapshotsArrive, streamEqualsE24 } from './pl-snapshot-suite.ts';

snapshotsArrive(polandAlone);
snapshotFaults(polandAlone);
streamEqualsE24(polandAlone);
