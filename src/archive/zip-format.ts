/** The system on which an entry was made, which says how to read its attributes. */
export const HOST = { unix: 3, macOs: 19 }

/** Ids of extra fields. */
export const EXTRA = { zip64: 0x0001, unixTime: 0x5455, unicodeName: 0x7075 }

/** The type bits of a Unix mode, which is stored in the upper half of an entry's attributes. */
export const TYPE = { mask: 0o170000, file: 0o100000, directory: 0o040000, symlink: 0o120000 }

export const DOS_DIRECTORY = 0x10

export const METHOD = { stored: 0, deflated: 8 }
