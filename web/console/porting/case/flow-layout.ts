import { graphlib, layout } from '@dagrejs/dagre';
import type { Case, Flow } from '../api.ts';

/** Where every case comes from. */
export const START = '';
/** The administrator's ways to end a case and to bring one in. They would crowd the drawing, so they show only if taken. */
const EXCEPTIONAL = ['end', 'take-over'];

export interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly events: readonly string[];
  readonly taken: boolean;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly (Point & { state: string; lines: string[]; width: number; height: number })[];
  readonly arrows: readonly (Arrow & Point & { lines: string[]; path: string })[];
}

/** One arrow for each pair of states. One that was taken names only the events that took it. */
export function arrowsOf(flow: Flow, history: Case['history']): Arrow[] {
  const steps = history.map(({ event, state }, index) => ({ from: history[index - 1]?.state ?? START, event, state }));
  const leads: [string, Record<string, readonly string[]>][] = Object.entries(flow.states).map(([state, row]) => {
    const messages = Object.entries(row.messages ?? {}).map(([type, { to }]) => [type, to] as const);
    return [state, { ...Object.fromEntries(messages), ...row.timers, ...row.signals }];
  });
  return [[START, flow.opens] as const, ...leads].flatMap(([from, events]) =>
    [...new Set(Object.values(events).flat())].flatMap((to) => {
      const all = Object.keys(events).filter((event) => events[event]!.includes(to));
      const taken = all.filter((event) => steps.some((s) => s.from === from && s.state === to && s.event === event));
      const shown = taken.length > 0 ? taken : all.filter((event) => !EXCEPTIONAL.includes(event));
      return from === to || shown.length === 0 ? [] : [{ from, to, events: shown, taken: taken.length > 0 }];
    }),
  );
}

/** The path taken, all that can come next, and the shortest road from here to a good end. */
export function arrowsNear(arrows: readonly Arrow[], state: string, isGoal: (state: string) => boolean): Arrow[] {
  const roads = new Map<string, Arrow[]>([[state, []]]);
  for (const [reached, road] of roads) {
    for (const arrow of arrows)
      if (arrow.from === reached && !roads.has(arrow.to)) roads.set(arrow.to, [...road, arrow]);
  }
  const ahead = [...roads].find(([end]) => isGoal(end))?.[1] ?? [];
  return arrows.filter((arrow) => arrow.taken || arrow.from === state || ahead.includes(arrow));
}

// The text is 13px high. No font is measured, so this allows for a wide one.
const LETTER = 8.2;
export const LINE = 16;

function wrap(text: string, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < most) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

const sizeOf = (lines: string[], padding: number): { width: number; height: number } => ({
  width: Math.max(...lines.map(({ length }) => length)) * LETTER + padding,
  height: lines.length * LINE + padding,
});

/** A smooth line by way of the points. */
function curve([first, ...rest]: Point[]): string {
  const bends = rest.map(({ x, y }, index) => {
    const next = rest[index + 1];
    return next ? `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}` : `L${x},${y}`;
  });
  return `M${first!.x},${first!.y} ${bends.join(' ')}`;
}

export function draw(
  arrows: readonly Arrow[],
  nameOf: (state: string) => string,
  caption: (arrow: Arrow) => string[],
): Drawing {
  const graph = new graphlib.Graph().setGraph({ ranksep: 30, nodesep: 16, edgesep: 14, marginx: 6, marginy: 6 });
  const states = [...new Set(arrows.flatMap(({ from, to }) => [from, to]))];
  const idOf = (state: string): string => `state:${state}`;
  const linesOf = (state: string): string[] => wrap(nameOf(state), 15);
  for (const state of states)
    graph.setNode(idOf(state), state === START ? { width: 12, height: 12 } : sizeOf(linesOf(state), 16));
  for (const arrow of arrows) {
    // The path taken is kept straight.
    const label = { ...sizeOf(caption(arrow), 0), labelpos: 'c', weight: arrow.taken ? 8 : 1 };
    graph.setEdge(idOf(arrow.from), idOf(arrow.to), label);
  }
  layout(graph);
  const { width, height } = graph.graph() as { width: number; height: number };
  return {
    width,
    height,
    boxes: states.map((state) => ({
      ...(graph.node(idOf(state)) as Point & { width: number; height: number }),
      state,
      lines: state === START ? [] : linesOf(state),
    })),
    arrows: arrows.map((arrow) => {
      const { x, y, points } = graph.edge(idOf(arrow.from), idOf(arrow.to)) as Point & { points: Point[] };
      return { ...arrow, x, y, lines: caption(arrow), path: curve(points) };
    }),
  };
}
