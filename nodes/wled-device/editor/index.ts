import { Fields } from '../../../lib/base/fields';
import { MAX_LEDS } from '../../../lib/frame/frame';
import { hasTimeoutByte, PROTOCOL_NAMES, PROTOCOLS } from '../../../lib/wled/protocols';
import { BRIGHTNESS, PORT, readWledSettings, TIMEOUT, UNIVERSE } from '../../../lib/wled/settings';
import { control, type EditorNode, prepareDialog, watch } from '../../shared/editor/dialog';
import { prepareStageRows, STAGE_DEFAULTS } from '../../shared/editor/output-fields';
import { numberField, parses } from '../../shared/editor/validators';
import { showFindings } from './findings';
import { offerSearch } from './search';
import { offerTestPattern, stopTestPattern } from './test-pattern';
import './wled-device.css';

RED.nodes.registerType('wled-device', {
  category: 'config',
  defaults: {
    name: { value: '' },
    host: {
      value: '',
      required: true,
      validate: parses((host) => readWledSettings(new Fields({ host }))),
    },
    ...STAGE_DEFAULTS,
    brightness: numberField('brightness', BRIGHTNESS),
    protocol: { value: 'auto' },
    changesOnly: { value: false },
    universe: numberField('universe', UNIVERSE),
    timeout: numberField('timeout', TIMEOUT),
    port: numberField('port', PORT),
    httpPort: numberField('httpPort', PORT),
  },
  label(this: EditorNode & { name?: string; host?: string }) {
    return this.name || this.host || this._('wled.label');
  },
  oneditprepare() {
    listProtocols(this);
    prepareStageRows(this);
    prepareDialog(this);
    watch(this, ['protocol'], () => showRowsOfProtocol(this));
    showFindings(this);
    offerSearch(this);
    offerTestPattern(this, this.id);
  },
  oneditsave: stopTestPattern,
  oneditcancel: stopTestPattern,
  oneditdelete: stopTestPattern,
});

function listProtocols(node: EditorNode): void {
  const options = PROTOCOL_NAMES.map((name) => {
    const { label, maxLeds } = PROTOCOLS[name];
    const limited = node._('wled.upTo', { protocol: label, leds: maxLeds });
    return new Option(maxLeds < MAX_LEDS ? limited : label, name);
  });
  control(node, 'protocol')
    .append(new Option(node._('wled.auto'), 'auto'), options)
    .prop('selectedIndex', -1);
}

function showRowsOfProtocol(node: EditorNode): void {
  const protocol = PROTOCOL_NAMES.find((name) => name === control(node, 'protocol').val());
  const rows = {
    changesOnly: protocol === 'warls',
    universe: protocol !== undefined && PROTOCOLS[protocol].listener === 'dmx',
    timeout: protocol === undefined || hasTimeoutByte(protocol),
  };
  for (const [field, applies] of Object.entries(rows)) {
    control(node, field).closest('.form-row').toggle(applies);
  }
}
