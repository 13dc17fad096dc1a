export { MUSIC_FIELDS as FIELDS } from '../../../lib/music/settings';
