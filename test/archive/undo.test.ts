import { it } from 'node:test'
import { expect } from 'chai'
import { sh, survey } from '../harness/archives.js'
import { assertPassed, Host } from '../harness/host.js'

it('what the archive steps write outside a temp directory is undone', async () => {
  const host = new Host({ 'data/in/a': 'new', 'data/in/d/b': '', 'data/out/a': 'old', 'data/old.tgz': 'old' })
  sh('ln a twin; ln -s a link; chmod 500 d; ln -s elsewhere ../out/link', host.path('data/in'))
  const before = survey(host.path('data'))
  assertPassed(
    await host.play(`
      When I archive "data/in" to "data/old.tgz"
      And I archive "data/in" to "data/new/a.zip"
      And I extract "data/old.tgz" to "data/out"
      And I extract "data/new/a.zip" to "data/fresh/out"
      Then directory "data/out" should equal "data/in"
      And directory "data/fresh/out" should equal "data/in"`),
  )
  expect(survey(host.path('data'))).to.deep.equal(before)
})
