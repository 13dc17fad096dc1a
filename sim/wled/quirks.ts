/** Where releases of WLED differ in how they receive. */
export interface Quirks {
  readonly dnrgb: boolean;
  readonly dnrgbw: boolean;
  /** A DRGBW, DNRGB or DNRGBW packet with exactly one LED paints nothing. */
  readonly ignoresLoneLed: boolean;
  readonly crashesOnEmptyWarls: boolean;
  readonly tpm2: boolean;
  readonly artNet: boolean;
  readonly secondSyncPort: boolean;
  readonly udpJson: 'never' | 'with realtime on' | 'always';
  readonly ddp: boolean;
  readonly ddpRgbw: boolean;
  readonly showsDdpBeforeFirstPush: boolean;
  readonly checksDdpHeader: boolean;
  readonly servesStateWithInfo: boolean;
  readonly servesConfig: boolean;
  readonly reportsCapabilities: boolean;
  /** Once a stream has no deadline, later packets do not bring one back. */
  readonly stickyForever: boolean;
  readonly streamLightsWhenOff: boolean;
  /** A command that asks for what WLED already reports is not carried out. */
  readonly skipsUnchangedState: boolean;
  /** A command's own fade time holds until a fade has run, so one of zero holds for ever. */
  readonly keepsFadeTime: boolean;
  /** A preset is loaded a moment after its command, and not during a stream. */
  readonly loadsPresetsInLoop: boolean;
  /** The DMX dimmer channel switches the device on and off, also for after the stream. */
  readonly dimmerSetsPower: boolean;
  readonly e131Priority: boolean;
  readonly matrices: boolean;
  /** Whether "Respect LED maps" exists. Without it, streams are always mapped. */
  readonly mapsAreOptional: boolean;
  readonly defaultGamma: number;
}

export function quirksOf(version: string): Quirks {
  const release = rank(version);
  const since = (first: string): boolean => release >= rank(first);
  return {
    dnrgb: since('0.9.1'),
    dnrgbw: since('16.0.0'),
    ignoresLoneLed: since('0.15.0'),
    crashesOnEmptyWarls: release === rank('0.14.0'),
    tpm2: since('0.10.2'),
    artNet: since('0.10.0'),
    secondSyncPort: since('0.11.0'),
    udpJson: since('16.0.0') ? 'always' : since('0.11.0') ? 'with realtime on' : 'never',
    ddp: since('0.13.0'),
    ddpRgbw: since('0.14.0'),
    showsDdpBeforeFirstPush: since('0.15.0'),
    checksDdpHeader: since('16.0.0'),
    servesStateWithInfo: since('0.10.0'),
    servesConfig: since('0.13.0'),
    reportsCapabilities: since('0.13.0'),
    stickyForever: since('0.13.0'),
    streamLightsWhenOff: since('0.13.0'),
    skipsUnchangedState: since('16.0.0'),
    keepsFadeTime: since('0.14.0'),
    loadsPresetsInLoop: since('0.14.0'),
    dimmerSetsPower: since('0.14.0'),
    e131Priority: since('0.14.0'),
    matrices: since('0.14.0'),
    mapsAreOptional: since('0.15.0'),
    defaultGamma: since('16.0.0') ? 2.2 : 2.8,
  };
}

function rank(version: string): number {
  const [major = 0, minor = 0, patch = 0] = version.split('.').map((part) => parseInt(part, 10));
  return major * 10_000 + minor * 100 + patch;
}
