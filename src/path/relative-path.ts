import { InputError } from '../support/errors.js'
import { assertPathText, isAnchored, normalize, platformFlavor, rulesOf, type PathFlavor } from './flavor.js'
import { PathValue } from './path-value.js'

/** An immutable, normalised path that starts at no root. */
export class RelativePath extends PathValue<RelativePath> {
  static parse(text: string, flavor: PathFlavor = platformFlavor): RelativePath {
    assertPathText(text)
    if (isAnchored(text, flavor)) throw new InputError(`"${text}" is not a relative path.`)
    return new RelativePath(normalize(text, flavor), flavor)
  }

  /** @internal */
  static fromNormalized(text: string, flavor: PathFlavor): RelativePath {
    return new RelativePath(text, flavor)
  }

  get kind(): 'relative' {
    return 'relative'
  }

  get parts(): string[] {
    const text = this.toString()
    return text === '.' ? [] : text.split(rulesOf(this.flavor).sep)
  }

  protected derive(normalized: string): RelativePath {
    return new RelativePath(normalized, this.flavor)
  }
}
