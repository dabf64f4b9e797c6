import { describe, it } from 'node:test'
import { expect } from 'chai'
import { optionalPeer } from '../../src/support/optional-peer.js'

describe('optionalPeer', () => {
  it('loads a package that is there', () => {
    expect(optionalPeer('mrmime', 'someFs')()).to.have.property('lookup')
  })

  it('gives the install command for one that is not', () => {
    expect(optionalPeer('not-installed', 'someFs')).to.throw(
      'someFs needs the package not-installed. Install it: npm install --save-dev not-installed',
    )
  })
})
