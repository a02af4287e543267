// A wall time is what the country's clocks show, and what a date field holds.
const WALL = 'YYYY-MM-DDThh:mm:ss';

const recast = (text: string, from: string, to: string): string =>
  to.replace(
    /YYYY|MM|DD|hh|mm|ss/g,
    (part) => (from.includes(part) && text.slice(from.indexOf(part)).slice(0, part.length)) || '00',
  );

export const templateOf = (field: { template?: string }, wire: { timestamp: string }): string =>
  field.template ?? wire.timestamp;

/** @param template how the country's messages write a time */
export const wallTimeOf = (timestamp: string, template: string): string => recast(timestamp, template, WALL);

/** A day alone becomes its midnight. */
export const timestampOf = (wall: string, template: string): string => recast(wall, WALL, template);
