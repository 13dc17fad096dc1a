import { outputFields } from '../../shared/editor/output-fields';

export const FIELDS = outputFields('adalight-device');
