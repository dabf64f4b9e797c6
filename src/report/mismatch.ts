export interface Attachment {
  readonly fileName: string
  readonly text: string
}

/** A check looked, and found something other than what was expected. Any other error means it could not tell. */
export class Mismatch extends Error {
  /** Detail that is too long for the message. */
  readonly attachment: Attachment | undefined

  constructor(message: string, attachment?: Attachment) {
    super(message)
    this.attachment = attachment
  }
}
