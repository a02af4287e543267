import { polandAlone } from '../pl/home.ts';
import { snapshotFaults, snapshotsArrive } from './pl-snapshot-suite.ts';

snapshotsArrive(polandAlone);
snapshotFaults(polandAlone);
