// How idle-color reads every device that Zigbee2MQTT knows. `MISSES=1` names those it gets wrong.
import { readInput } from '../lib/idle/input';
import { Room } from '../lib/idle/room';
import { isLight, isPresence, type Report } from '../lib/idle/sensors/report';
import { type Device, type Expose, loadDevices } from './sensors/catalog';
import { type Message, type Output, pick, report, requests, ROUNDS } from './sensors/messages';
import { isUnscaledLight, lightMeaning, type Meaning, presenceMeaning } from './sensors/truth';

const DARK_BELOW = 50;
const SCENES = ['no', 'yes', 'no'] as const;

/** Undefined if a message was taken for a frame or a command, or was refused. */
type Hear = (messages: Message[]) => Report[] | undefined;
type Check = (device: Device, round: number, hear: Hear) => boolean;

function hearing(onlySensors: boolean): Hear {
  const rules = { onlySensors, roles: new Map() };
  return (messages) => {
    try {
      const inputs = messages.map((message) => readInput(message, rules));
      const heard = inputs.flatMap((input) => (input.kind === 'reports' ? [input.reports] : []));
      return heard.length === inputs.length ? heard.flat() : undefined;
    } catch {
      return undefined;
    }
  };
}

function scene(
  meaningOf: (expose: Expose) => Meaning | undefined,
  state: keyof Meaning,
  round: number,
): (expose: Expose) => unknown {
  return (expose) => pick(meaningOf(expose)?.[state] ?? [undefined], round);
}

/** The room is empty, occupied and empty again, whatever the device's other properties say. */
const followsPresence =
  (output: Output): Check =>
  (device, round, hear) => {
    const room = new Room({ pulse: false, sensorTimeout: Infinity, unavailableTimeout: 0 });
    return SCENES.every((state, now) => {
      const reports = hear(report(device, output, round, scene(presenceMeaning, state, round)));
      for (const one of reports?.filter(isPresence) ?? []) room.hear(one, now);
      return reports !== undefined && room.vacantAt > now === (state === 'yes');
    });
  };

/** In either output it says something of light, and all that it says is right. */
const followsLight: Check = (device, round, hear) =>
  (['json', 'attribute'] as const).every((output) =>
    SCENES.every((state) => {
      const reports = hear(report(device, output, round, scene(lightMeaning, state, round)));
      const said = (reports ?? [])
        .filter(isLight)
        .map((one) => (one.kind === 'illuminance' ? one.lux >= DARK_BELOW : one.kind === 'bright'));
      return said.length > 0 && said.every((isBright) => isBright === (state === 'yes'));
    }),
  );

/** Nothing that it reports in either output, or is told, makes a report, a command or an error. */
const isLeftAlone: Check = (device, round, hear) =>
  hear([
    ...report(device, 'json', round, () => undefined),
    ...report(device, 'attribute', round, () => undefined),
    ...requests(device, round),
  ])?.length === 0;

export function sensorsTable(): string {
  const all = loadDevices();
  const having = (test: (expose: Expose) => unknown): Device[] =>
    all.filter(({ exposes }) => exposes.some(test));
  const sensors = new Set([presenceMeaning, lightMeaning, isUnscaledLight].flatMap(having));
  const rows: [string, Device[], Check][] = [
    ['Presence, as JSON', having(presenceMeaning), followsPresence('json')],
    ['Presence, with a topic per attribute', having(presenceMeaning), followsPresence('attribute')],
    ['Lux, or bright and dark as a word', having(lightMeaning), followsLight],
    ['Other devices, left alone', all.filter((device) => !sensors.has(device)), isLeftAlone],
  ];
  const lines = rows.map(([name, devices, check]) => {
    const right = [true, false].map((onlySensors) => {
      const hear = hearing(onlySensors);
      const rounds = [...Array(ROUNDS).keys()];
      const missed = devices.filter(
        (device) => !rounds.every((round) => check(device, round, hear)),
      );
      if (onlySensors && process.env.MISSES)
        console.log(
          name,
          missed.map(({ model }) => model),
        );
      return devices.length - missed.length;
    });
    return `| ${[name, devices.length, ...right].join(' | ')} |`;
  });
  const head =
    '| Devices | In all | Right with `onlySensors` | Without |\n| --- | --- | --- | --- |';
  return [head, ...lines].join('\n');
}
