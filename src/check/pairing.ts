/**
 * Pairs as many seekers with candidates as can be, one to one, and returns candidate → seeker. A seeker
 * gives up its candidate for another of its own when that lets one more be paired.
 */
export function pairUp<Seeker, Candidate>(
  options: ReadonlyMap<Seeker, readonly Candidate[]>,
): Map<Candidate, Seeker> {
  const holders = new Map<Candidate, Seeker>()
  const claim = (seeker: Seeker, tried: Set<Candidate>): boolean => {
    const candidates = options.get(seeker) ?? []
    const found =
      candidates.find((candidate) => !holders.has(candidate)) ??
      candidates.find(
        (candidate) => !tried.has(candidate) && claim(holders.get(candidate)!, tried.add(candidate)),
      )
    if (found !== undefined) holders.set(found, seeker)
    return found !== undefined
  }
  for (const seeker of options.keys()) claim(seeker, new Set())
  return holders
}
