import './dialog.css';

/** What Node-RED's list of config nodes holds when none is chosen. */
const NO_CONFIG_NODE = '_ADD_';

/** The part of a node in the editor that the helpers here rely on. */
export interface EditorNode {
  readonly id: string;
  /** Looks a key up in the node's messages.json. */
  _: (key: string, values?: Record<string, string | number>) => string;
}

interface Definition {
  readonly category: string;
  readonly defaults: object;
}

/** The control of a saved field in the dialog that is open for this node. */
export function control(node: EditorNode, field: string): JQuery<HTMLInputElement> {
  const prefix = definitionOf(node).category === 'config' ? 'node-config-input' : 'node-input';
  return $<HTMLInputElement>(`#${prefix}-${field}`);
}

export function rowOf(node: EditorNode, field: string): JQuery {
  return control(node, field).closest('.form-row');
}

/** Calls back now, and whenever one of the fields is typed in or changed. */
export function watch(node: EditorNode, fields: readonly string[], callback: () => void): void {
  for (const field of fields) control(node, field).on('input change', callback);
  callback();
}

/** What the dialog's controls hold at this moment, in the form in which it would be saved. */
export function currentValues(node: EditorNode): Record<string, unknown> {
  const entries = Object.keys(definitionOf(node).defaults).map((field): [string, unknown] => {
    const input = control(node, field);
    const value: unknown = input.is(':checkbox') ? input.prop('checked') : input.val();
    return [field, value === NO_CONFIG_NODE ? '' : value];
  });
  return Object.fromEntries(entries);
}

function definitionOf(node: EditorNode): Definition {
  return (node as unknown as { _def: Definition })._def;
}
