import { useId, useState, type ReactNode } from 'react';
import { Card, defineTexts, Dialog, useTexts } from '../../kit.ts';
import type { Case, Flow } from '../api.ts';
import { useCountry } from '../country.tsx';
import { arrowsNear, arrowsOf, draw, LINE, START, type Arrow } from './flow-layout.ts';

const texts = defineTexts({
  flow: ['Flujo', 'Flow'],
  whole: ['Ver todo el flujo', 'See the whole flow'],
  path: ['Recorrido', 'Path taken'],
  now: ['Estado actual', 'Current state'],
  possible: ['Posible', 'Possible'],
});

const Lines = ({ x, y, lines }: { x: number; y: number; lines: readonly string[] }): ReactNode => (
  <text>
    {lines.map((line, index) => (
      <tspan key={index} x={x} y={y + (index - (lines.length - 1) / 2) * LINE}>
        {line}
      </tspan>
    ))}
  </text>
);

function Diagram({ arrows, current }: { arrows: readonly Arrow[]; current: Case }): ReactNode {
  const [t, { label, event }, id] = [useTexts(texts), useCountry(), useId()];
  const visited = current.history.map(({ state }) => state).filter((state, index, all) => state !== all[index - 1]);
  // People know a message or a timer by its code, and anything else by its name.
  const caption = ({ events }: Arrow): string[] =>
    events.flatMap((name) =>
      /\d/.test(name)
        ? name
        : event(name)
            .replace(/(.{8,}?) /g, '$1\n')
            .split('\n'),
    );
  const drawing = draw(arrows, (state) => label('states', state), caption);
  const { width, height } = drawing;
  const kindOf = (state: string): string =>
    state === current.state ? 'current' : state === START || visited.includes(state) ? 'taken' : 'possible';

  return (
    <>
      <div
        className="flow"
        tabIndex={0}
        role="img"
        aria-label={`${t.path}: ${visited.map((state) => label('states', state)).join(' → ')}`}
      >
        {/* It shrinks only as far as it stays readable, and then scrolls. */}
        <svg viewBox={`0 0 ${width} ${height}`} style={{ maxWidth: width, minWidth: width * 0.72 }}>
          {['taken', 'possible'].map((kind) => (
            <marker
              key={kind}
              id={id + kind}
              className={kind}
              viewBox="0 0 8 8"
              refX={7}
              refY={4}
              markerWidth={9}
              markerHeight={9}
              markerUnits="userSpaceOnUse"
              orient="auto"
            >
              <path d="M0,0 8,4 0,8z" />
            </marker>
          ))}
          {drawing.arrows.map((arrow) => {
            const kind = arrow.taken ? 'taken' : 'possible';
            return (
              <g key={`${arrow.from} ${arrow.to}`} className={`arrow ${kind}`}>
                <title>{arrow.events.map(event).join(', ')}</title>
                <path d={arrow.path} markerEnd={`url(#${id}${kind})`} />
                <Lines {...arrow} />
              </g>
            );
          })}
          {drawing.boxes.map(({ state, x, y, width, height, lines }) => (
            <g key={state} className={`box ${kindOf(state)}`}>
              <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={7} />
              <Lines x={x} y={y} lines={lines} />
            </g>
          ))}
        </svg>
      </div>
      <p className="flow-key" aria-hidden>
        <span className="current">{t.now}</span>
        <span className="taken">{t.path}</span>
        <span className="possible">{t.possible}</span>
      </p>
    </>
  );
}

/** The flow's table, drawn: the part that concerns the case, and on request all of it. */
export default function FlowDiagram({ flow, current }: { flow: Flow; current: Case }): ReactNode {
  const [t, { profile, label }] = [useTexts(texts), useCountry()];
  const [whole, setWhole] = useState(false);
  const arrows = arrowsOf(flow, current.history);
  const isGoal = (state: string): boolean =>
    profile.labels.states[state]?.tone === 'good' && !flow.states[state]?.timers && !flow.states[state]?.signals;
  const near = arrowsNear(arrows, current.state, isGoal);
  return (
    <Card
      title={t.flow}
      actions={
        near.length < arrows.length && (
          <button type="button" className="small" onClick={() => setWhole(true)}>
            {t.whole}
          </button>
        )
      }
    >
      <Diagram arrows={near} current={current} />
      {whole && (
        <Dialog wide title={`${t.flow}: ${label('processes', flow.name)}`} onClose={() => setWhole(false)}>
          <Diagram arrows={arrows} current={current} />
        </Dialog>
      )}
    </Card>
  );
}
