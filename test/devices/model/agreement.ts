import { expect, it } from 'vitest';
import { Random } from '../../model/random.ts';
import type { Home } from '../../support/home.ts';
import { CAST, fileOf, plus, recordsOf, Registry, SYSTEM } from '../../support/registry.ts';
import { POOL, randomRecord } from './random-records.ts';
import { RegistryModel } from './registry-model.ts';

const AGE_AFTER_DAYS = 1;
const PARTIES = {
  ...CAST,
  abroad: {
    ...{ abbreviation: 'XYAB', id: '002/PLMN/000200', kind: 'cno' },
    profile: { format: 2, ownRecords: false },
  },
  choosy: {
    ...{ abbreviation: 'XXCH', id: '001/PLMN/000300', kind: 'cno', edition: 5 },
    profile: { format: 1, countries: ['001'], reasons: ['0016', '0026', '0028'] },
  },
};
const ROLES = Object.keys(PARTIES);
const READERS = ROLES.filter((role) => PARTIES[role].profile);
const STATEFUL_CODES = ['0001', '0002', '0003', '0017', '0100', '0101'];

/** What remains of a CNO's downloads for one who applies them in order. */
function replay(records: string[]) {
  const standing = new Map();
  for (const record of records) {
    const [, imei, , list, action, , , owner] = record.split('>');
    const key = [imei.slice(0, 14), list, owner].join();
    expect(standing.has(key), record).toBe(action === 'R');
    if (action === 'I') standing.set(key, record);
    else standing.delete(key);
  }
  return [...standing.values()];
}

/** A record's last two fields in format 2 are of the moment at which it is read. */
const withoutCounts = (records: string[]) => records.map((record) => record.replace(/>\d{4}>[UMD]$/, '')).sort();

async function compareLookUps(hub: Registry, model: RegistryModel) {
  const imeis = [plus(POOL[0], -1), ...POOL];
  for (const role of ['north', 'elder']) {
    const found = await hub[role].lookUps(imeis, true);
    const flagsOf = ({ flags }) => flags.map(({ organisation, list, reason }) => [organisation, list, reason].join());
    expect(found.map((one) => ({ ...one, flags: flagsOf(one).sort() }))).toMatchObject(
      imeis.map((imei) => model.lookUp(PARTIES[role], imei)),
    );
    const histories = found.map(({ history }) =>
      history.map((one) => [one.organisation, one.list, one.reason, one.file, one.line, Date.parse(one.at)]),
    );
    expect(histories).toEqual(imeis.map((imei) => model.historyOf(imei).slice(-100)));
  }
}

async function comparePublicFiles(hub: Registry, model: RegistryModel) {
  for (const format of [1, 2])
    for (const name of ['BLACK.FUL', 'GREY.FUL']) {
      const records = model.fullFile({ edition: 5, profile: { format, lists: [name[0]] } });
      expect(await hub.elder.read(`/devices/files/PUBLIC/FULL/FORMAT${format}/${name}`)).toBe(
        fileOf(name, SYSTEM, hub.today, records, `0${format}`),
      );
    }
}

/** @param days each has `uploads` random files, and ends with every kind of output compared */
export function agreesWithModel(home: Home, { seed, days, uploads }) {
  it(`agrees with the model over ${days * uploads} random uploads (seed ${seed})`, async () => {
    const [hub, model, random] = [await Registry.start(home, { cast: PARTIES }), new RegistryModel(), new Random(seed)];
    const [met, downloaded] = [new Set(), Object.fromEntries(READERS.map((role) => [role, []]))];
    model.devices['00100001'] = ['Heron', 'H1'];
    await hub.importTacs('tac,maker,model\n00100001,Heron,H1\n');
    await hub.set({ ageAfterDays: AGE_AFTER_DAYS });

    for (let day = 0; day < days; day++) {
      const [date, start] = [`2026-03-${String(3 + day).padStart(2, '0')}`, model.events.length];
      await hub.at(`${date} ${random.between(10, 23)}:${random.between(10, 59)}`);
      model.age(`${date}T00:00:00Z`, AGE_AFTER_DAYS);
      for (let count = 0; count < uploads; count++) {
        const role = random.pick(ROLES);
        const [sender, name] = [hub[role], hub[role].nextName()];
        const lines = Array.from({ length: random.between(1, 60) }, () => randomRecord(random, PARTIES[role], model));
        const log = model.upload(PARTIES[role], name, lines, hub.now);
        expect(await sender.send(name, sender.file(name, lines)), sender.file(name, lines)).toBe(
          fileOf(name.replace('UPD', 'LOG'), SYSTEM, hub.today, log),
        );
        for (const record of log) met.add(record.split('>')[1]);
      }

      await hub.cut();
      for (const role of READERS) {
        const { abbreviation, profile } = PARTIES[role];
        const name = profile.format === 1 ? `L260${62 + day}1.LST` : `L${abbreviation}${hub.today}01.LST`;
        const records = model.download(PARTIES[role], start);
        expect(await hub[role].downloads(), role).toEqual({
          [name]: fileOf(name, SYSTEM, hub.today, records, `0${profile.format}`),
        });
        downloaded[role].push(...records);
      }
      await comparePublicFiles(hub, model);
      await compareLookUps(hub, model);
    }

    for (const role of READERS) {
      const full = recordsOf(await hub[role].fullDownload());
      expect(full, role).toEqual(model.fullFile(PARTIES[role]));
      expect(withoutCounts(full), role).toEqual(withoutCounts(replay(downloaded[role])));
    }
    expect([...met], 'the codes that the run met').toEqual(expect.arrayContaining(STATEFUL_CODES));
    expect(
      model.events.some(({ isQuiet }) => isQuiet),
      'an aged instance was removed',
    ).toBe(true);
  });
}
