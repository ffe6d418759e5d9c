import { InputError } from "../../text/input-error.js";

export function refuseMoreBits(bits: number, room: number): void {
  if (bits > room)
    throw new InputError([
      { message: `the variables take ${bits} bits, and the symbolic engine has room for ${room}` },
    ]);
}
