const DAY_MS = 86_400_000;

/** What a zone's clocks show at an instant, as `YYYY-MM-DDTHH:mm:ss`. */
export const wallTime = (at: string | number, timeZone: string): string =>
  new Date(at).toLocaleString('sv-SE', { timeZone }).replace(' ', 'T');

/** The instant, in UTC, at which a zone's clocks show `YYYY-MM-DDTHH:mm`. */
export function instantOf(wall: string, timeZone: string): string {
  const asUtc = Date.parse(`${wall}Z`);
  const corrected = (guess: number): number => guess + asUtc - Date.parse(`${wallTime(guess, timeZone)}Z`);
  // The first guess may lie across a change of offset.
  return new Date(corrected(corrected(asUtc))).toISOString();
}

/** @param day `YYYY-MM-DD` */
export const addDays = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
