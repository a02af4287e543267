import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ddfNode as node, ddfOf, outline } from '../../../test/support/ddf.ts';
import { Problem } from '../../platform/http/problem.ts';
import { applicationOfDdf } from './application.ts';

const withDefault = (name, format, occurrence, value) =>
  node(name, format, occurrence, '', `<DefaultValue>${value}</DefaultValue>`);
const proxy = node('Address', 'chr') + node('Port', 'int', 'ZeroOrMore');
const VOICE = ddfOf(
  withDefault('Timer T1', 'int', 'One', 2000) +
    withDefault('Video', 'bool', 'ZeroOrOne', 'true') +
    node('Proxies', 'node', 'One', node('', 'node', '<OneOrN>2</OneOrN>', proxy)),
);
const ONE_PROXY = { Proxies: [{ Address: 'a' }] };
const content = (ddf, data) => applicationOfDdf(ddf, data).children[1].children.map(outline).join(' ');
const leaf = (format, value) => content(ddfOf(node('X', format)), { X: value });

describe('the mapping', () => {
  it("puts the identifier first, and the nodes in the description's order", () => {
    const data = { Proxies: [{ Port: [5060, 5061], Address: 'a' }, { Address: 'b' }], Video: false, 'Timer T1': 500 };
    expect(outline(applicationOfDdf(VOICE, data))).toBe(
      'APPLICATION(AppID=urn:example:mo:voice:1.0 Voice(TimerT1=500 Video=0 ' +
        'Proxies(NODE(Address=a Port=5060 Port=5061) NODE(Address=b))))',
    );
  });

  it.each([
    ['an array', ONE_PROXY],
    ['a lone instance', { Proxies: { Address: 'a' } }],
    ['the name NODE', { Proxies: { NODE: [{ Address: 'a' }] } }],
    ["the root's name", { Voice: ONE_PROXY }],
    ['nulls', { ...ONE_PROXY, Video: null, TimerT1: null }],
  ])("fills in only a required leaf's default, given %s", (_, data) =>
    expect(content(VOICE, data)).toBe('TimerT1=2000 Proxies(NODE(Address=a))'),
  );

  it('repeats a named node, and mixes named and unnamed children', () => {
    const list = node('List', 'node', 'ZeroOrMore', node('', 'node', 'OneOrMore', node('Id', 'int')));
    const ddf = ddfOf(list + node('', 'node', 'ZeroOrMore', node('Name', 'chr')));
    expect(content(ddf, { List: [[{ Id: 1 }], [{ Id: 2 }]], NODE: [{ Name: 'n' }] })).toBe(
      'List(NODE(Id=1)) List(NODE(Id=2)) NODE(Name=n)',
    );
    expect(content(ddf, { List: [{ Id: 1 }, { Id: 2 }] })).toBe('List(NODE(Id=1) NODE(Id=2))');
    expect(content(ddf, { List: [] })).toBe('');
  });

  it("takes the app's id only where the description has none", () => {
    const nameless = ddfOf('', { root: '', identifier: '' });
    expect(outline(applicationOfDdf(nameless, {}, 'urn:given'))).toBe('APPLICATION(AppID=urn:given NODE())');
    expect(outline(applicationOfDdf(ddfOf(''), {}, 'urn:given'))).toContain('AppID=urn:example:mo:voice:1.0');
    expect(() => applicationOfDdf(nameless, {})).toThrow('has no DDFName');
  });
});

describe('a leaf', () => {
  it.each([
    ['bool', true, '1'],
    ['bool', 'False', '0'],
    ['bool', 1, '1'],
    ['int', '-007', '-007'],
    ['float', 0.25, '0.25'],
    ['chr', 42, '42'],
    ['chr', ' <a> ', ' <a> '],
    ['b64', 'AQI=', 'AQI='],
    ['date', '2026-03-31', '2026-03-31'],
    ['time', '23:30:00Z', '23:30:00Z'],
    ['null', undefined, ''],
    ['int', '{{values.timer|30}}', '{{values.timer|30}}'],
  ])('of format %s takes %j', (format, value, text) => expect(leaf(format, value)).toBe(`X=${text}`));

  it.each([
    ['bool', 2, 'must be true or false'],
    ['int', 1.5, 'must be a whole number'],
    ['float', '1,5', 'must be a number'],
    ['chr', true, 'must be text'],
    ['chr', {}, 'must be text'],
    ['chr', 2 ** 60, 'has more digits'],
    ['chr', 'a\x07', 'has a control character'],
    ['b64', 'AQI', 'must be base64'],
    ['date', '31/03/2026', 'must be an ISO 8601 date'],
    ['time', '25:00', 'must be an ISO 8601 time'],
  ])('of format %s refuses %j', (format, value, cause) => expect(() => leaf(format, value)).toThrow(`data.X ${cause}`));
});

describe('a fault', () => {
  it.each([
    [{}, 'data.Proxies is required.'],
    [{ Proxies: [] }, 'data.Proxies must have at least one instance.'],
    [{ Proxies: [{}, {}, {}] }, 'data.Proxies has 3 instances, and its Occurrence allows 2.'],
    [{ Proxies: [{ Address: 'a', Port: [1, 'x'] }, {}] }, /\[0\]\.Port\[1\] must be a whole.*\[1\]\.Address is req/],
    [{ Proxies: ['a'] }, 'data.Proxies[0] must be an object.'],
    [{ ...ONE_PROXY, video: 1 }, 'data.video is not in the description, which has TimerT1, Video, Proxies there.'],
    [{ ...ONE_PROXY, TimerT1: 1, 'Timer T1': 2 }, 'data.Timer T1 is given twice.'],
    ['text', 'data must be an object.'],
  ])('in the data %j is named by its path', (data, message) =>
    expect(() => applicationOfDdf(VOICE, data)).toThrow(message),
  );

  it.each([
    ['<html/>', 'must have the root element MgmtTree'],
    ['<MgmtTree/>', 'must have one Node'],
    [`<MgmtTree>${node('A', 'int')}</MgmtTree>`, 'has the leaf A as its root'],
    [ddfOf(node('A', 'long')), 'gives Voice/A the unknown DFFormat long'],
    [ddfOf('<Node><NodeName>A</NodeName></Node>'), 'gives Voice/A no DFFormat'],
    [ddfOf(node('A', 'int', 'Twice')), 'gives Voice/A an Occurrence that'],
    [ddfOf(node('A', 'int', 'ZeroOrN')), 'how often Voice/A may occur'],
    [ddfOf(node('A', 'int').repeat(2)), 'defines Voice/A twice'],
    [ddfOf(withDefault('A', 'int', 'One', 'many')), "data.A's DefaultValue must be a whole number"],
    [ddfOf(withDefault('', 'int', 'One', 1)), 'a leaf with no name'],
    [ddfOf('').replace('</VerDTD>', '</Ver>'), 'not well formed at line 6'],
    [' '.repeat(2_000_001), 'at most 2000000 characters'],
  ])('in the description is named (%#)', (ddf, message) => expect(() => applicationOfDdf(ddf, {})).toThrow(message));

  it('is the answer to data that would make a huge document', () =>
    expect(() => content(VOICE, { Proxies: [{ Address: 'a', Port: Array(10_000).fill(1) }] })).toThrow('over 10000'));

  it('is always a Problem, whatever the data and wherever the description is cut', () => {
    const key = fc.constantFrom('Proxies', 'NODE', 'Address', 'Port', 'Voice', 'constructor');
    const data = fc.oneof(fc.jsonValue(), fc.object({ key }));
    const property = fc.property(data, fc.nat(VOICE.length), fc.nat(3), (value, at, cut) => {
      try {
        applicationOfDdf(VOICE.slice(0, at) + VOICE.slice(at + cut), value);
      } catch (error) {
        expect(error).toBeInstanceOf(Problem);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('the DOCTYPE', () => {
  const body = (text) => ddfOf(withDefault('A', 'chr', 'One', text)).replace(/^[^]*?\]>/, '');

  it.each([
    '',
    '\ufeff<!-- <!DOCTYPE old> -->\r\n<!DOCTYPE MgmtTree SYSTEM "a>b.dtd">',
    `<!DOCTYPE MgmtTree [<!-- it's ]> --><!ENTITY e "]>"><!ELEMENT Node ANY>]>`,
  ])('is passed over in %j', (prolog) => expect(content(prolog + body('plain'), {})).toBe('A=plain'));

  it.each(['"inner"', 'SYSTEM "entity.txt"'])('does not define the entity %s', (definition) =>
    expect(() => content(`<!DOCTYPE MgmtTree [<!ENTITY own ${definition}>]>${body('&own;')}`, {})).toThrow('no entity'),
  );

  it.each(['[', '"', '<!--', '<?'])('is refused at once if it runs on with %s', (opener) => {
    const started = performance.now();
    expect(() => applicationOfDdf(`<!DOCTYPE MgmtTree ${opener.repeat(400_001)}`, {})).toThrow('DOCTYPE');
    expect(performance.now() - started).toBeLessThan(5000);
  });
});
