/** How V8, Node and Node-RED word a programming mistake. No message for users reads like this. */
const DEFECT = new RegExp(
  [
    '(Type|Range|Reference)Error',
    'Cannot (read|set|convert|destructure|mix|use|perform) ',
    'is not (a function|iterable|defined)',
    'Maximum call stack',
    'Invalid (typed array|array|string) length',
    'Received (type|an instance|undefined|null)',
    'is out of (range|bounds)',
    'circular structure',
    '\\[object Object\\]',
    'Uncaught',
    '\\(node:\\d+\\) \\w*Warning',
    'Error (stopping|delivering)',
  ].join('|'),
);

export function showsDefect(text: string): boolean {
  return DEFECT.test(text);
}
