import type { StripShape } from '../output/link';
import { type Device, DMX_MODE, isAtLeast } from './device';
import type { Plan } from './plan';
import { PROTOCOLS } from './protocols';

/** Something about the device that spoils the picture, and how to mend it. */
export interface Advice {
  /** Each kind is said once. */
  readonly kind: string;
  readonly text: string;
  /** For what leaves the strip dark or useless. */
  readonly status?: string;
}

const SYNC_PAGE = "WLED's Config → Sync Interfaces";
/** Of 255. At this master brightness most colours round to black. */
const NEARLY_DARK = 5;

export const SWITCHED_OFF: Advice = {
  kind: 'off',
  text: 'WLED is switched off or its brightness is zero, so the stream is dark. Switch it on.',
  status: 'brightness is zero',
};

export function adviceFor(plan: Plan, shape: StripShape): Advice[] {
  const { device } = plan;
  return device ? [...onProtocol(plan, device, shape), ...onPicture(plan, device)] : [];
}

/** `level` is WLED's master brightness, unless that is the flow's own choice. */
export function* adviceOnLevel({ config }: Device, level = 255): Iterable<Advice> {
  const dimmed = (level * (config?.brightnessFactor ?? 100)) / 100;
  if (dimmed === 0 || dimmed > NEARLY_DARK || config?.forcesBrightness) return;
  yield {
    kind: 'level',
    text: `WLED's brightness is ${Math.floor(dimmed)} of 255, so the stream is nearly dark. Raise it in WLED, or set a brightness in the device's settings.`,
    status: 'brightness is nearly zero',
  };
}

function* onProtocol(plan: Plan, { info, config }: Device, shape: StripShape): Iterable<Advice> {
  const { protocol, port } = plan.routeFor(shape);
  const { label, listener, since } = PROTOCOLS[protocol];
  if (since && !plan.supports(protocol) && !(protocol === 'ddp' && isAtLeast(info, '0.11.0'))) {
    yield {
      kind: 'version',
      text: `WLED ${info.version} ignores ${label}, which needs ${since}. Set the protocol to auto.`,
      status: `${label} needs WLED ${since}`,
    };
  }
  if (protocol === 'raw' && port === info.syncPort) {
    yield {
      kind: 'port',
      text: `WLED reads raw frames on port ${port} as commands. Leave the UDP port empty.`,
      status: 'wrong port',
    };
  }
  if (!config) return;
  if (!config.realtime && (listener === 'sync' || listener === 'raw')) {
    yield {
      kind: 'realtime',
      text: `WLED ignores ${label} while realtime is off. Tick "Receive UDP realtime" in ${SYNC_PAGE}.`,
      status: 'realtime is off in WLED',
    };
  }
  if (listener === 'dmx' && !Object.values(DMX_MODE).includes(config.dmx.mode)) {
    yield {
      kind: 'mode',
      text: `WLED's DMX mode does not address single LEDs. Choose "Multi RGB" in ${SYNC_PAGE}.`,
      status: 'wrong DMX mode in WLED',
    };
  }
  if (protocol === 'ddp' && config.dmx.address >= shape.channels) {
    yield {
      kind: 'address',
      text: `WLED's DMX start address of ${config.dmx.address} acts as an offset on DDP too. Set it to 1 in ${SYNC_PAGE}.`,
    };
  }
}

function* onPicture(plan: Plan, { info, state, config }: Device): Iterable<Advice> {
  if (config?.ownGamma) {
    yield {
      kind: 'gamma',
      text: `WLED applies its own gamma to the stream, on top of any gamma node. Tick "Disable realtime gamma correction" in ${SYNC_PAGE}.`,
    };
  }
  if (config?.offset) {
    yield {
      kind: 'offset',
      text: `WLED moves the picture by its realtime LED offset of ${config.offset}. Set it to 0 in ${SYNC_PAGE}.`,
    };
  }
  if (config?.brightnessFactor === 0) {
    yield {
      kind: 'factor',
      text: "WLED's brightness factor is zero, so the stream is dark. Raise it in WLED's LED settings.",
      status: SWITCHED_OFF.status,
    };
  }
  if (config?.forcesBrightness) return;
  // From 0.13 a stream lights a device that was off before it began.
  const dark = state?.brightness === 0 || (state?.on === false && !isAtLeast(info, '0.13.0'));
  if (dark && plan.settings.brightness === undefined) yield SWITCHED_OFF;
}
