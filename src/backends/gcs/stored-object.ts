const TEXT_ATTRIBUTES = [
  'cacheControl',
  'contentDisposition',
  'contentEncoding',
  'contentLanguage',
  'contentType',
  'customTime',
  'storageClass',
] as const

/** What an object has besides its name and bytes, as far as an upload can set it. */
export type Attributes = { readonly [Name in (typeof TEXT_ATTRIBUTES)[number]]?: string } & {
  readonly metadata?: Readonly<Record<string, string>>
}

/** An object as the JSON API describes it. */
export interface StoredObject extends Attributes {
  readonly name: string
  readonly generation: string
  readonly size: string
  readonly crc32c?: string
  readonly md5Hash?: string
  readonly timeCreated?: string
}

export function attributesOf(object: StoredObject): Attributes {
  return Object.fromEntries([...TEXT_ATTRIBUTES, 'metadata' as const].map((name) => [name, object[name]]))
}

export function isCompressed({ contentEncoding }: Attributes): boolean {
  return contentEncoding === 'gzip'
}
