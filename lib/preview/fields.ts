import * as field from '../base/field-kinds';

export const PREVIEW_FIELDS = {
  device: field.text('Show', {
    icon: 'microchip',
    control: 'select',
    placeholder: 'What is wired to it',
    hint: 'A device shows what all its output nodes add up to, and needs no wire.',
  }),
  layout: field.layout('With none, it takes the shape of what it shows.'),
  size: field.choice('Size', {
    icon: 'arrows-alt',
    choices: { small: 'Small', medium: 'Medium', large: 'Large' },
    default: 'medium',
    hint: 'The picture appears under the node once it is deployed.',
  }),
  undoGamma: field.flag('Its picture has been through a gamma node', {
    hint: 'Brightens corrected colours to look as they do on LEDs.',
  }),
};
