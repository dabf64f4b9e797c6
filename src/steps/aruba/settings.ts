import type { Command } from '../../commands/command.js'
import type { Dialogue } from '../../scenario/dialogue.js'
import type { Scenario } from '../../scenario/scenario.js'

/** What aruba's steps have configured for one scenario. Outside the preset, nothing is. */
export class ArubaSettings {
  readonly #followsAruba: boolean
  startUpSeconds = 0
  stopSignal: NodeJS.Signals | undefined

  constructor({ run }: Scenario) {
    this.#followsAruba = run.followsAruba
  }

  async awaitStartUp(command: Command): Promise<void> {
    if (this.startUpSeconds > 0) await command.ends(this.startUpSeconds * 1000)
  }

  /** aruba's "stop" `isPatient`, unlike its "terminate": it first lets the command end by itself. */
  async stop(dialogue: Dialogue, isPatient: boolean): Promise<void> {
    const { command } = dialogue
    if (this.#followsAruba && isPatient) await command.ends()
    if (this.stopSignal) {
      command.signal(this.stopSignal)
      await command.ends()
    }
    await dialogue.stop()
  }
}
