// What a lamp publishes so that Home Assistant's MQTT integration sets it up by itself.
import { createHash } from 'node:crypto';

/** Where Home Assistant says that it has started. */
export const BIRTH_TOPIC = 'homeassistant/status';
/** An attribute of the occupancy entity, by which a lamp knows it when it comes back as a sensor. */
export const OWN_ATTRIBUTE = { source: 'glowline' };

const PLATFORMS = ['light', 'binary_sensor', 'sensor'] as const;

export interface Addresses {
  /** Short enough for a client id in MQTT 3.1. */
  readonly id: string;
  readonly command: string;
  readonly state: string;
  readonly availability: string;
  readonly configs: readonly string[];
}

/** A node's id may hold characters that Home Assistant refuses in a topic, hence the hash. */
export function addressesOf(nodeId: string): Addresses {
  const hash = createHash('sha256').update(nodeId).digest('hex').slice(0, 12);
  return {
    id: `glowline_${hash}`,
    command: `glowline/${hash}/set`,
    state: `glowline/${hash}/state`,
    availability: `glowline/${hash}/availability`,
    configs: PLATFORMS.map((platform) => `homeassistant/${platform}/glowline_${hash}/config`),
  };
}

/** One device with three entities, in the order of `Addresses.configs`. */
export function entityConfigs(addresses: Addresses, name: string, effects: string[]): object[] {
  const { id, command, state, availability } = addresses;
  const entities = {
    light: {
      // With no name of its own it goes by the device's.
      name: null,
      unique_id: id,
      schema: 'json',
      command_topic: command,
      // Without this, Home Assistant dims the colour and leaves the brightness out.
      brightness: true,
      supported_color_modes: ['rgb', 'color_temp'],
      color_temp_kelvin: true,
      effect: true,
      effect_list: ['none', ...effects],
      flash: false,
    },
    binary_sensor: {
      name: 'Occupancy',
      unique_id: `${id}_occupancy`,
      device_class: 'occupancy',
      value_template: "{{ 'ON' if value_json.occupied else 'OFF' }}",
      json_attributes_topic: state,
      json_attributes_template: JSON.stringify(OWN_ATTRIBUTE),
    },
    sensor: {
      name: 'Mode',
      unique_id: `${id}_mode`,
      device_class: 'enum',
      options: ['live', 'idle', 'off'],
      value_template: '{{ value_json.mode }}',
    },
  };
  return PLATFORMS.map((platform) => ({
    ...entities[platform],
    state_topic: state,
    availability_topic: availability,
    device: { identifiers: [id], name, manufacturer: 'Glowline', model: 'idle-color' },
    origin: { name: 'Glowline' },
  }));
}
