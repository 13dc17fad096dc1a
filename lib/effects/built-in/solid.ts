import { color } from '../arguments';
import { defineEffect } from '../declaration';
import { fill } from '../drawing/pixels';

export const solid = defineEffect({
  name: 'solid',
  summary: 'One colour.',
  group: 'colors',
  uniform: true,
  args: { color: color(0xffb46b, 'The colour') },
  prepare(_, args) {
    return (pixels): void => fill(pixels, args.color);
  },
});
