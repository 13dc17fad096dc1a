import type { ServerResponse } from 'node:http';
import type { Chip } from './chip';
import type { Ports } from './settings';
import { parseCommand } from './sync-port';

export interface HttpRequest {
  readonly method: string;
  readonly path: string;
  readonly body: string;
}

/** The ways in which a web server can let its client down. */
export const HTTP_FAULTS = {
  hang: (): void => undefined,
  reset: (response: ServerResponse): void => void response.destroy(),
  busy: (response: ServerResponse): void => reply(response, 503, { error: 3 }),
  html: (response: ServerResponse): void => void response.end('<html>Please log in</html>'),
  'wrong types': (response: ServerResponse): void =>
    reply(response, 200, { ver: 16, leds: { count: 'many' }, udpport: -1, bri: [], if: null }),
  'cut short': (response: ServerResponse): void => {
    response.writeHead(200, { 'content-length': 500 }).write('{"ver":', () => response.destroy());
  },
  endless: (response: ServerResponse): void => {
    const pour = (): void => void response.write(Buffer.alloc(1 << 17, ' '));
    response.on('drain', pour);
    pour();
  },
};

export type HttpBehavior = 'ok' | keyof typeof HTTP_FAULTS;

export function answer(
  chip: Chip,
  ports: Ports,
  { method, path, body }: HttpRequest,
  response: ServerResponse,
): void {
  if (method === 'POST' && (path === '/json/state' || path === '/json')) {
    const command = parseCommand(body);
    if (command) chip.command(command);
    if (command) reply(response, 200, command.v === true ? stateOf(chip) : { success: true });
    else reply(response, 400, { error: 9 });
  } else if (path === '/json/info') {
    reply(response, 200, infoOf(chip, ports));
  } else if (path === '/json/state') {
    reply(response, 200, stateOf(chip));
  } else if (
    path === '/json' ||
    (path === '/json/si' && chip.hardware.quirks.servesStateWithInfo)
  ) {
    reply(response, 200, { state: stateOf(chip), info: infoOf(chip, ports) });
  } else if (path === '/json/cfg' && chip.hardware.quirks.servesConfig) {
    reply(response, 200, configOf(chip, ports));
  } else {
    reply(response, 501, { error: 4 });
  }
}

function reply(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json', connection: 'close' });
  response.end(JSON.stringify(body));
}

function infoOf({ hardware, stream, bootedAt }: Chip, ports: Ports): object {
  const { version, ledCount, channels, settings, quirks, clock } = hardware;
  const rgbw = channels === 4;
  const matrix = quirks.matrices ? settings.matrix : undefined;
  return {
    ver: version,
    name: settings.name,
    brand: 'WLED',
    arch: settings.board === 'esp8266' ? 'esp8266' : 'esp32',
    mac: settings.mac,
    udpport: ports.sync,
    uptime: Math.floor((clock.now() - bootedAt) / 1000),
    live: stream !== undefined,
    lm: stream?.mode ?? '',
    lip: stream?.sender ?? '',
    leds: {
      count: ledCount,
      rgbw,
      ...(quirks.reportsCapabilities && { lc: rgbw && settings.autoWhite === 'none' ? 3 : 1 }),
      ...(matrix && { matrix: { w: matrix.width, h: matrix.height } }),
    },
  };
}

function stateOf({ state, hardware }: Chip): object {
  const transition = Math.floor(hardware.settings.transition / 100);
  const seg = [{ id: 0, start: 0, stop: hardware.ledCount }];
  return { ...state, transition, pl: -1, mainseg: 0, seg };
}

function configOf({ hardware: { settings, quirks, channels } }: Chip, ports: Ports): object {
  const outputs = settings.outputs.map((len) => ({ len, type: channels === 4 ? 30 : 22 }));
  return {
    ...(settings.board === 'ethernet' && { eth: { type: 1 } }),
    hw: { baud: 1152, ...(outputs.length > 0 && { led: { ins: outputs } }) },
    light: {
      'scale-bri': settings.brightnessFactor,
      gc: { bri: 1, col: quirks.defaultGamma, val: quirks.defaultGamma },
    },
    if: {
      sync: { port0: ports.sync, port1: ports.sync2 },
      live: {
        en: settings.realtime,
        ...(quirks.mapsAreOptional && { rlm: settings.respectLedMaps }),
        port: ports.dmx,
        timeout: settings.timeout / 100,
        maxbri: settings.forceMaxBrightness,
        'no-gc': !settings.realtimeGamma,
        offset: settings.offset,
        dmx: {
          uni: settings.universe,
          seqskip: settings.skipOutOfSequence,
          ...(quirks.e131Priority && { e131prio: settings.e131Priority }),
          addr: settings.dmxAddress,
          mode: settings.dmxMode,
        },
      },
    },
  };
}
