import * as field from '../base/field-kinds';

export const PREVIEW_FIELDS = {
  layout: field.layout('With none, it shows a strip as long as the frames.'),
  size: field.choice('Size', {
    icon: 'arrows-alt',
    choices: { small: 'Small', medium: 'Medium', large: 'Large' },
    default: 'medium',
    hint: 'The picture appears under the node once it is deployed.',
  }),
  undoGamma: field.flag('It is wired after a gamma node', {
    hint: 'Brightens corrected colours to look as they do on LEDs.',
  }),
};
