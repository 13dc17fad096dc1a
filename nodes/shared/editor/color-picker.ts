import { hexOf } from '../../../lib/color/color';
import { parseColor } from '../../../lib/color/parse-color';

/** Puts a colour picker beside a text field, which still takes any way of writing a colour. */
export function addColorPicker(input: JQuery): void {
  const picker = $('<input type="color" tabindex="-1">').insertAfter(input);
  const follow = (): void => {
    const typed = String(input.val()).trim();
    const hex = hexIfColor(typed === '' ? input.attr('placeholder') : typed);
    if (hex) picker.val(hex);
  };
  input.on('input change', follow);
  picker.on('input', () => input.val(String(picker.val())).trigger('change'));
  follow();
}

function hexIfColor(text: string | undefined): string | undefined {
  try {
    return hexOf(parseColor(text));
  } catch {
    // Half-typed text: the field's validator reports it.
    return undefined;
  }
}
