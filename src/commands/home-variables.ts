import { homedir } from 'node:os'
import { sep } from 'node:path'
import type { AbsolutePath } from '../path/absolute-path.js'
import type { Environment, Setting } from './environment.js'

const XDG = {
  XDG_CONFIG_HOME: '.config',
  XDG_CACHE_HOME: '.cache',
  XDG_DATA_HOME: '.local/share',
  XDG_STATE_HOME: '.local/state',
}

/** These lead a tool back to the real home. `npm test` sets npm's own. */
const SHORTCUTS =
  /^(?:GIT_CONFIG_GLOBAL|GNUPGHOME|ZDOTDIR|HOMEDRIVE|HOMEPATH|npm_config_(?:userconfig|cache))$/i
/** npm writes to these places too, which may be at home or elsewhere. */
const NPM_PLACES = /^npm_config_(?:prefix|global_prefix|globalconfig|init_module)$/i

function leadsHome([name, value]: Setting): boolean {
  return SHORTCUTS.test(name) || (NPM_PLACES.test(name) && String(value).startsWith(homedir() + sep))
}

/** Without `setsXdg` the XDG variables are removed, so that they follow a scenario that sets `HOME` itself. */
export function homeVariables(home: AbsolutePath, setsXdg: boolean, inherited: Environment): Setting[] {
  const at = (path: string): string => home.join(path).toString()
  return [
    ...Object.entries(inherited)
      .filter(leadsHome)
      .map(([name]): Setting => [name, undefined]),
    ...Object.entries(XDG).map(([name, path]): Setting => [name, setsXdg ? at(path) : undefined]),
    ['HOME', home.toString()],
    ['USERPROFILE', home.toString()],
    ['APPDATA', at('AppData/Roaming')],
    ['LOCALAPPDATA', at('AppData/Local')],
  ]
}
