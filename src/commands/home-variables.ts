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

/** Without `setsXdg` the XDG variables are removed, so that they follow a scenario that sets `HOME` itself. */
export function homeVariables(home: AbsolutePath, setsXdg: boolean, inherited: Environment): Setting[] {
  const at = (path: string): string => home.join(path).toString()
  return [
    ...Object.keys(inherited).flatMap((name): Setting[] => (SHORTCUTS.test(name) ? [[name, undefined]] : [])),
    ...Object.entries(XDG).map(([name, path]): Setting => [name, setsXdg ? at(path) : undefined]),
    ['HOME', home.toString()],
    ['USERPROFILE', home.toString()],
    ['APPDATA', at('AppData/Roaming')],
    ['LOCALAPPDATA', at('AppData/Local')],
  ]
}
